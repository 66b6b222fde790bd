"""The kind "method": the whole solve, with the problem and the other components borrowed from the host."""

from abc import abstractmethod
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, TypeVar

from . import plugin_pb2 as pb
from ._calls import call, proxy_class
from ._codec import PLAIN, decode, encode, text
from ._peer import Remote, place_of
from .arrays import Vector
from .component import Component
from .errors import Error, HostError
from .problem import Factors, Problem, Source, Structure
from .quadratic import Iteration, Status

C = TypeVar("C", bound=Component)


@dataclass
class Counters:
    """The work of the solve so far. The host counts the evaluations, and a method the rest."""

    iterations: int = 0
    values: int = 0
    gradients: int = 0
    hessians: int = 0
    factorisations: int = 0
    linear_iterations: int = 0
    restarts: int = 0
    nodes: int = 0
    unpredicted: int = 0


@dataclass
class Answer:
    """A claim, which the host then checks."""

    status: Status
    message: str = ""
    x: Vector | None = None  # None stands for the start
    duals: Vector | None = None  # the derivative of the optimal objective in each row's bound; None has them estimated
    proved: bool = False  # "infeasible" holds everywhere, and not just near x
    proof: Vector | None = None  # as in Outcome
    curves_up: bool = False  # x has been seen to be no saddle
    whole: bool = False  # the claim is about the problem with its integer variables, not their relaxation
    bound: Vector | None = None  # from a built-in method, one number that no feasible objective is better than
    error: str = ""  # the method broke off for this reason, at the point given


@dataclass
class Residuals:
    feasibility: float
    complementarity: float
    optimality: float


@dataclass(kw_only=True)
class Measurement:
    """A point as the check sees it."""

    own: Residuals  # in the user's units
    natural: Residuals  # in the model's natural units
    feasible: bool  # in both
    passes: bool
    objective: float  # the user's
    objective_size: float  # a change of the objective is small if it is so against this
    violation: float  # the largest
    shortfall: float  # the sum of the violations of the rows in no pair
    pairs_bind: bool  # some pair holds the objective back


class Side(IntEnum):
    """The branch that a pair is on."""

    ROW_ZERO = 0
    AT_LOWER = 1
    AT_UPPER = 2


@dataclass
class _Estimate:
    x: Vector
    duals: Vector | None
    reach: float = 0


@dataclass
class _Terms:
    tolerance: float
    max_iterations: int
    counters: Counters
    restated: bool
    flattens: bool


@dataclass
class _CountedAnswer(Answer):
    counters: Counters = field(default_factory=Counters)


class Job:
    """What a method has to work with. Each call of it, or of its problem, brings `counters` and `ended` up to date."""

    def __init__(self, remote: Remote, terms: _Terms) -> None:
        self.problem: Problem = proxy_class(Problem)(remote)
        self.tolerance = terms.tolerance
        self.max_iterations = terms.max_iterations  # the limit on counters.iterations, which need not start at 0
        self.counters = terms.counters
        self.restated = terms.restated  # the problem is in other units than the user's
        self.flattens = terms.flattens  # the method may scale down each function that is steep at its start
        self.ended = False  # by the time limit or an interrupt; the method then has a second to return its best point
        self._remote = remote
        remote.on_request, remote.on_reply = self._send_counters, self._receive_counters

    def _send_counters(self, request: pb.Request) -> None:
        request.counters.CopyFrom(encode(self.counters, pb.Counters))

    def _receive_counters(self, reply: pb.Reply) -> None:
        vars(self.counters).update(vars(decode(Counters, reply.counters)))
        self.ended |= reply.ended

    def _ask(self, **request: Any) -> pb.Reply:
        return self._remote.ask(pb.Request(**request))

    @property
    def must_stop(self) -> bool:
        """Whether the solve has ended, or its iterations are used up. The method then answers "limit"."""
        return self.ended or self.counters.iterations >= self.max_iterations

    def report(self, iteration: Iteration) -> None:
        """Adds a line to the iteration log. It does not count the iteration."""
        self._ask(report=encode(iteration, pb.Iteration))

    def note(self, message: str, *, warning: bool = False) -> None:
        self._ask(note=pb.Note(text=text(message), level=4 if warning else 0))

    def open(self, kind: type[C]) -> C:
        """Returns a new instance of the configured component of a kind, as in `job.open(LinearSolver)`."""
        if issubclass(kind, (Source, Method)):
            raise Error("a method reaches its problem by job.problem, and another method by job.attempt")
        instance: C = self._remote.peer.borrow(kind, self._ask(open_component=kind.kind).lent.id)
        return instance

    def has(self, kind: type[Component], capability: str) -> bool:
        """Reports whether the configured component of a kind has a capability."""
        return bool(self._ask(has=pb.Need(kind=kind.kind, capability=capability)).holds)

    def tuned(self, *keys: str) -> str:
        """Returns the first setting that the user has moved from its default, among these keys and sections; or ""."""
        return str(self._ask(tuned=pb.Keys(keys=keys)).text)

    def spell(self, settings: str) -> str:
        """Returns the settings of an attempt with the names written out."""
        return str(self._ask(spell=settings).text)

    def natural(self) -> Factors:
        """Returns the factors that would take the problem into its natural units."""
        return decode(Factors, self._ask(natural=pb.Empty()).natural)

    def explore(self, part: Structure, settings: str) -> Answer:
        """Is attempt on the problem's functions under other bounds, pairs and start. The answer is checked against those."""
        request = pb.Attempt(settings=settings, max_iterations=self.max_iterations, part=encode(part, pb.Structure))
        return decode(Answer, self._ask(attempt=request).answer)

    def attempt(self, settings: str, x: Vector | None = None, duals: Vector | None = None) -> Answer:
        """Hands the job to the config with further settings, as in "method=interior", from x if that is given."""
        start = None if x is None else encode(_Estimate(x, duals), pb.Estimate)
        answer = decode(Answer, self._ask(attempt=pb.Attempt(settings=settings, max_iterations=self.max_iterations, start=start)).answer)
        if answer.error and not self.ended:
            raise HostError(answer.error)
        return answer

    def measure(self, x: Vector, duals: Vector | None = None) -> Measurement:
        """Puts a point through the check that ends the solve. Missing duals are taken as zeros."""
        return decode(Measurement, self._ask(measure=encode(_Estimate(x, duals), pb.Estimate)).measurement)

    def better_branch(self, x: Vector, duals: Vector | None, reach: float) -> list[Side]:
        """Returns the side of each pair along a direction of descent from a weakly stationary point; or none."""
        return [Side(side) for side in self._ask(better_branch=encode(_Estimate(x, duals, reach), pb.Estimate)).sides.sides]

    def row_units(self) -> Vector:
        """Returns the natural unit of each row, in the terms of the job's problem."""
        units: Vector = PLAIN[Vector].decode(self._ask(row_units=pb.Empty()).row_units, None)
        return units


class Method(Component):
    """The outer loop of a solver. Its options are settings under its own name."""

    kind = "method"

    @call("suits", "objection")
    def suits(self, structure: Structure) -> str:
        """Returns why the method cannot take a problem, and what could; or "" if it can."""
        return ""

    @abstractmethod
    def solve(self, job: Job) -> Answer: ...

    @call("job", "answer")
    def _solve(self, job: Remote, terms: _Terms) -> _CountedAnswer:
        lent = Job(job, terms)
        answer = self.solve(lent)
        if not isinstance(answer, Answer):
            raise Error(f"{place_of(self.solve)}solve returned a wrong value: {type(answer).__name__} is no Answer")
        counted = _CountedAnswer(**vars(answer), counters=lent.counters)
        if lent.ended and answer.status in ("limit", "interrupted", "failed"):
            counted.error = answer.error or "the solve was told to end"  # the host knows whether by the clock or by the user
        return counted
