"""Problems, and the kind "problem" that opens them."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from ._calls import Interface, call
from .arrays import Flags, Indices, Pattern, Vector, empty
from .component import Component
from .errors import Error


class Degree(IntEnum):
    """What is known of a function everywhere."""

    UNKNOWN = 0
    CONSTANT = 1
    LINEAR = 2
    QUADRATIC = 3
    NONLINEAR = 4


@dataclass
class Factors:
    """These multiply each variable, each row and the objective. A missing entry, or a 0, stands for 1."""

    variables: Vector = empty()
    rows: Vector = empty()
    objective: float = 0


@dataclass(kw_only=True)
class Structure:
    """The fixed part of a problem. A missing bound is an infinity."""

    lower: Vector
    upper: Vector
    row_lower: Vector = empty()  # the bounds of a paired row are ignored
    row_upper: Vector = empty()
    maximise: bool = False
    # The row of a pair is at least 0 where its variable is at its lower bound, at most 0 at its upper bound, and 0 in between.
    pair_rows: Indices = empty(np.int32)
    pair_variables: Indices = empty(np.int32)
    jacobian: Pattern = field(default_factory=Pattern)
    hessian: Pattern = field(default_factory=Pattern)  # the lower triangle
    first_order: bool = False  # Problem.hessian must not be called
    anywhere: bool = False  # the functions may be evaluated outside the bounds, to explain an infeasibility
    degree: int = Degree.UNKNOWN  # of the objective
    linear: Flags = empty(np.bool_)  # for each row, whether it is known to be linear
    integers: Indices = empty(np.int32)  # the variables that must be whole
    start: Vector = empty()
    start_duals: Vector = empty()
    start_bound_duals: Vector = empty()
    scales: Factors = field(default_factory=Factors)  # the modeller's own
    variable_names: list[str] = field(default_factory=list)
    row_names: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    lifts: bool = False  # it has kinks, and Problem.lift gives a smooth form

    def __post_init__(self) -> None:
        if self.jacobian.rows == 0:
            self.jacobian = replace(self.jacobian, cols=self.variables)

    @property
    def variables(self) -> int:
        return len(self.lower)

    @property
    def rows(self) -> int:
        return len(self.row_lower)


@dataclass
class Values:
    objective: float
    rows: Vector = empty()


@dataclass
class Derivatives:
    gradient: Vector
    jacobian: Vector = empty()  # in the order of its pattern


class Problem(Interface):
    """A model that can be evaluated. Where a function is undefined it gives NaN, and the solver backs off."""

    @call("structure", "structure")
    @abstractmethod
    def structure(self) -> Structure:
        """Returns what does not depend on x. On a borrowed problem each call fetches it anew."""

    @call("values", "values")
    @abstractmethod
    def values(self, x: Vector) -> Values: ...

    @call("derivatives", "derivatives")
    @abstractmethod
    def derivatives(self, x: Vector) -> Derivatives: ...

    @call("hessian", "hessian")
    def hessian(self, x: Vector, sigma: float, y: Vector) -> Vector:
        """Returns the entries of σ∇²f + Σ yᵢ∇²cᵢ, in the order of the pattern."""
        if len(self.structure().hessian.index) > 0:
            raise Error(f"{type(self).__name__} needs the method hessian, or a structure that is first_order")
        return np.zeros(0)

    @call("explain", "explanation")
    def explain(self, x: Vector, row: int) -> str:
        """Returns the operation that makes a row undefined at x, such as "log(-1)", or "". Row -1 is the objective."""
        return ""

    def lift(self, x: Vector) -> "Problem":
        """Returns a smooth problem with more variables, whose first variables, rows and pairs are this one's. It starts at x."""
        raise Error(f"{type(self).__name__} lifts, and needs the method lift")


class Source(Component):
    """Opens a model by name."""

    kind = "problem"

    @abstractmethod
    def open(self, model: str, data: list[str]) -> Problem:
        """Is called once, with the names of any data files."""

    @call("models", "models")
    def models(self) -> list[str]:
        """Lists the models that it generates. Their names begin with its own and a colon."""
        return []

    # To the host, a source becomes the problem that it opens. The length of a point tells that from its smooth form.

    @call("open", "structure")
    def _open(self, model: str, data: list[str]) -> Structure:
        self.__problem = self.__smooth = self.open(model, data)
        structure = self.__problem.structure()
        self.__variables = structure.variables
        return structure

    @call("lift", "structure")
    def _lift(self, x: Vector) -> Structure:
        self.__smooth = self.__problem.lift(x)
        return self.__smooth.structure()

    def __form(self, x: Vector) -> Problem:
        return self.__smooth if len(x) > self.__variables else self.__problem

    @call("values", "values")
    def _values(self, x: Vector) -> Values:
        return self.__form(x).values(x)

    @call("derivatives", "derivatives")
    def _derivatives(self, x: Vector) -> Derivatives:
        return self.__form(x).derivatives(x)

    @call("hessian", "hessian")
    def _hessian(self, x: Vector, sigma: float, y: Vector) -> Vector:
        return self.__form(x).hessian(x, sigma, y)

    @call("explain", "explanation")
    def _explain(self, x: Vector, row: int) -> str:
        return self.__form(x).explain(x, row)
