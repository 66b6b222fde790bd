"""The kinds that steer a method: "barrier", "penalty", "steprule", "merit", "stop" and "branching"."""

from abc import abstractmethod
from dataclasses import dataclass, field

import numpy as np

from ._calls import call
from .arrays import Indices, Vector, empty
from .component import Component


@dataclass(kw_only=True)
class BarrierState:
    iteration: int = 0
    mu: float  # the current value
    floor: float = 0  # the tolerance needs nothing lower
    objective: float = 0  # scaled, to be minimised, and without barrier terms
    step_length: float = 0  # of the step that led here
    s: Vector = empty()  # the distance to each bound
    z: Vector = empty()  # its multiplier
    ds: Vector = empty()  # their changes in the Newton step for μ = 0, for a rule that provides "predicts"
    dz: Vector = empty()
    feasibility: float = 0  # ‖r‖∞ of the rows' residual
    squared_violation: float = 0  # ‖r‖₂²
    optimality: float = 0  # ‖∇L‖∞, reduced where the multipliers are large
    product_scale: float = 1  # the like reduction for the errors sᵢzᵢ − μ
    stalled: bool = False  # the steps have become too small to improve on this μ

    def error(self, mu: float) -> float:
        """Returns how far the iterate is from solving the barrier problem for mu."""
        return max(self.feasibility, self.optimality, float(np.abs(self.s * self.z - mu).max(initial=0)) / self.product_scale)


class Barrier(Component):
    """Chooses μ, once an iteration."""

    kind = "barrier"

    @call("barrier", "mu")
    @abstractmethod
    def next(self, state: BarrierState) -> float: ...


@dataclass(kw_only=True)
class PenaltyState:
    iteration: int = 0
    rho: float = 0  # the current weight; 0 asks for the first
    mu: float
    relaxed: bool = False  # ρ is the bound θ of a relaxation; only for a rule that provides "relaxes"
    first: Vector  # the two sides of each pair
    second: Vector
    weights: Vector = empty()  # these multiply ρ for each pair; only for a rule that provides "weighs-pairs"
    products: float = 0  # |Σ cₖcₗ| of the rows' own values
    violation: float = 0  # the 2-norm of how far those are outside their bounds
    feasibility: float = 0
    barrier_error: float = 0  # BarrierState.error at mu


@dataclass
class PenaltyUpdate:
    rho: float
    hold_mu: bool = False  # keep μ for this step: the pairs lag behind it
    exhausted: bool = False  # the pairs are still open, and the rule has no more to offer
    weights: Vector = empty()  # the next ones, if the rule was given any


class Penalty(Component):
    """Chooses the weight ρ of the pairs, once an iteration."""

    kind = "penalty"

    @call("penalty", "penalty")
    @abstractmethod
    def next(self, state: PenaltyState) -> PenaltyUpdate: ...


@dataclass(kw_only=True)
class Direction:
    s: Vector  # the distance to each bound, and its change
    ds: Vector
    z: Vector  # the multiplier of each bound, and its change
    dz: Vector
    norm: float = 0  # ‖Δx‖₂
    mu: float = 0


@dataclass
class StepLengths:
    """Fractions of a direction, each in (0, 1]. The search tries lengths α from the longest down."""

    longest: float
    s: Vector  # the variable behind s[k] moves by min(α, s[k])
    z: Vector  # multiplier k moves by z[k]
    tied: bool = False  # or by min(α, z[k]), with the multiplier of each inequality kept equal to that of its slack


class StepRule(Component):
    """Limits a step so that slacks and multipliers stay positive."""

    kind = "steprule"

    @call("restrict", "lengths")
    @abstractmethod
    def restrict(self, direction: Direction) -> StepLengths: ...


@dataclass(kw_only=True)
class Progress:
    """The measures of a point. Below, r is the rows' residual."""

    objective: float = 0  # f − μ Σ log s
    penalty: float = 0  # ρ Σ φ over the pairs
    linear_penalty: float = 0  # the same, linear in the sides
    violation: float = 0  # ‖r‖₁
    squared_violation: float = 0  # ‖r‖₂²
    weighted: float = 0  # (y + Δy)ᵀr


@dataclass(kw_only=True)
class Search:
    new_problem: bool = False  # μ or ρ has changed, so earlier objectives no longer compare with these
    restarted: bool = False  # the direction is the one that Outlook.restart asked for
    bounded: bool = False  # it is a trust-region step, which gets one trial
    iteration: int = 0
    mu: float = 0
    rho: float = 0
    at: Progress = field(default_factory=Progress)
    slope: Progress = field(default_factory=Progress)  # the derivative of each measure along the direction
    curvature: float = 0
    squared_change: float = 0  # ‖AᵀΔx + Δs‖₂²


@dataclass
class Outlook:
    slope: float  # of the merit function
    shortest: float  # the step length below which the search has failed
    correct: bool = False  # use second-order corrections and a watchdog
    restart: bool = False  # solve again with a positive diagonal for G


@dataclass
class Trial:
    at: Progress
    length: float
    restored: bool = False  # the point comes from feasibility restoration


@dataclass
class Verdict:
    accepted: bool
    agreement: float = 0  # the actual decrease over the predicted, from one that provides "measures-agreement"


class Merit(Component):
    """Decides whether a trial point is progress."""

    kind = "merit"

    @call("begin", "outlook")
    @abstractmethod
    def begin(self, search: Search) -> Outlook:
        """Opens the search along a new direction."""

    @call("judge", "verdict")
    @abstractmethod
    def judge(self, trial: Trial) -> Verdict:
        """Tests a point of that search. Accepting it closes the search."""


@dataclass(kw_only=True)
class StopState:
    iteration: int = 0
    objective: float = 0
    bounds: int = 0  # how many have a barrier term
    feasibility: float = 0
    optimality: float = 0  # as in BarrierState
    dual_residual: float = 0  # ‖∇L‖∞ itself
    complementarity: float = 0  # the largest sᵢzᵢ, reduced like optimality
    gap: float = 0  # Σ sᵢzᵢ
    duality_gap: float = 0  # the objective less Wolfe's dual objective
    step_length: float = 0


@dataclass
class Nearness:
    error: float  # the iterate is checked once this is within the tolerance
    floor: float  # the share of the tolerance that μ must fall to, for that to come about


class StopRule(Component):
    """Says, once an iteration, whether the iterate is good enough to be checked."""

    kind = "stop"

    @call("stop", "nearness")
    @abstractmethod
    def measure(self, state: StopState) -> Nearness: ...


@dataclass(kw_only=True)
class BranchingState:
    """The choices that a node's relaxed point leaves open. Each has a left and a right side."""

    depth: int = 0
    choices: Indices  # each has the same number at every node
    left: Vector  # the distance to that side
    right: Vector
    left_loss: Vector  # how much worse the objective is expected to be there
    right_loss: Vector


class BranchingRule(Component):
    """Picks the choice that a node of branch and bound is split on, by its place in the state's arrays."""

    kind = "branching"

    @call("pick", "place")
    @abstractmethod
    def pick(self, state: BranchingState) -> int: ...
