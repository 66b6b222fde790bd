"""The kinds "qp" and "lcp"."""

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ._calls import call
from .arrays import Indices, Pattern, Vector, empty
from .component import Component
from .newton import LinearSolver

Status = Literal["solved", "acceptable", "infeasible", "unbounded", "limit", "interrupted", "failed"]


@dataclass(kw_only=True)
class Iteration:
    """A line of the log."""

    number: int
    phase: str = ""  # or "restoration", "branch" or "elastic"
    objective: float
    feasibility: float = 0
    optimality: float = 0
    complementarity: float = 0
    mu: float = 0
    rho: float = 0  # the weight of the pairs, or their relaxation
    step_norm: float = 0
    step_length: float = 0
    regularisation: float = 0
    trials: int = 0
    nodes: int = 0  # these four go with the phase "tree"
    open: int = 0
    bound: float = 0
    gap: float = 0


@dataclass(kw_only=True)
class QP:
    """Minimise gᵀx + ½ xᵀHx, with x and Ax within their bounds. The matrices are in the patterns that setup was given."""

    hessian: Vector  # the lower triangle of H, with every diagonal entry
    gradient: Vector
    lower: Vector
    upper: Vector
    jacobian: Vector = empty()
    row_lower: Vector = empty()
    row_upper: Vector = empty()
    tolerance: float  # on the largest |x − clamp(x − c)|, where c = g + Hx − Aᵀ·duals
    max_iterations: int = 0  # 0 leaves the limit to the solver
    x: Vector  # the start, within the bounds
    duals: Vector = empty()
    held: Indices = empty(np.int32)  # a basis to start from, if any: 1 or -1 for each variable and row at its lower or upper bound
    wants_log: bool = False  # the outcome may then have a log


@dataclass(kw_only=True)
class LCP:
    """Mz + q ⟂ lower ≤ z ≤ upper, entry by entry."""

    m: Vector
    q: Vector
    lower: Vector
    upper: Vector
    tolerance: float  # on the largest |z − clamp(z − Mz − q)|
    max_iterations: int = 0
    z: Vector  # the start, within the bounds
    wants_log: bool = False


@dataclass
class Outcome:
    """A claim that does not stand up to a check becomes "failed"."""

    status: Status  # "solved", "limit" or "failed", or with a proof "infeasible" or "unbounded"
    point: Vector  # within the bounds, whatever the status
    duals: Vector = empty()
    reason: str = ""  # for any status but "solved"
    proof: Vector = empty()  # a weight for each row, or a feasible ray from the point
    iterations: int = 0
    factorisations: int = 0
    linear_iterations: int = 0
    held: Indices = empty(np.int32)  # the basis that a QP ended at, if the solver has one
    log: list[Iteration] = field(default_factory=list)


class QPSolver(Component):
    """Finds a local solution of a QP. Only one that provides "takes-rows" is given rows."""

    kind = "qp"

    @call("qp_setup")
    @abstractmethod
    def setup(self, hessian: Pattern, jacobian: Pattern, linsolve: LinearSolver) -> None:
        """Is called once, before all else. The solver is new, and need not be used."""

    @call("qp", "outcome")
    @abstractmethod
    def solve(self, qp: QP) -> Outcome: ...


class LCPSolver(Component):
    """Solves a mixed linear complementarity problem."""

    kind = "lcp"

    @call("lcp_setup")
    @abstractmethod
    def setup(self, m: Pattern, linsolve: LinearSolver) -> None:
        """Is called once, before all else. The solver is new, and need not be used."""

    @call("lcp", "outcome")
    @abstractmethod
    def solve(self, lcp: LCP) -> Outcome: ...
