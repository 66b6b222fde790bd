"""Write components of mpccfw in Python: subclass a kind, such as Barrier, and pass the class to `serve`.

The classes mirror the Go types of the same name. mpccfw's docs/python.md is the manual.
"""

from . import plugin_pb2 as pb
from .arrays import Flags, Indices, Matrix, Pattern, Vector
from .component import Component, Need, option
from .errors import Error, HostError
from .method import Answer, Counters, Job, Measurement, Method, Residuals, Side
from .models import (
    Curvature, HessianForm, HessianModel, HessianShape, HessianState, PairForm, PairPoint, PairRoom, PairState, PairTreatment,
    PairValues, Scaler, Scaling, ScalingState,
)
from .newton import (
    KKT, Factorisation, KKTPattern, Linearisation, LinearSolver, RegularisationState, Regulariser, Shifts, Solution, Step, Subproblem,
)
from .problem import Degree, Derivatives, Factors, Problem, Source, Structure, Values
from .quadratic import Iteration, LCP, QP, LCPSolver, Outcome, QPSolver, Status
from .raw import floats, indices, vector
from .rules import (
    Barrier, BarrierState, BranchingRule, BranchingState, Direction,
    Merit, Nearness, Outlook, Penalty, PenaltyState, PenaltyUpdate, Progress, Search, StepLengths,
    StepRule, StopRule, StopState, Trial, Verdict,
)
from .server import PARSERS, PROTOCOL_VERSION, create, serve

__all__ = [
    "Answer", "Barrier", "BarrierState", "Component", "Counters", "Curvature", "Degree", "Derivatives", "Direction", "Error",
    "Factorisation", "Factors", "Flags", "HessianForm", "HessianModel", "HessianShape", "HessianState", "HostError", "Indices",
    "Iteration", "Job", "KKT", "KKTPattern", "LCP", "LCPSolver", "LinearSolver", "Linearisation", "Matrix", "Measurement", "Merit",
    "Method", "Nearness", "Need", "Outcome", "Outlook", "PARSERS", "PROTOCOL_VERSION", "PairForm", "PairPoint", "PairRoom", "PairState",
    "PairTreatment", "PairValues", "Pattern", "Penalty", "PenaltyState", "PenaltyUpdate", "Problem", "Progress", "QP", "QPSolver",
    "RegularisationState", "Regulariser", "Residuals", "Scaler", "Scaling", "ScalingState", "Search", "Shifts", "Side", "Solution",
    "Source", "Status", "Step", "StepLengths", "StepRule", "StopRule", "StopState", "Structure", "Subproblem", "Trial", "Values",
    "BranchingRule", "BranchingState", "Vector", "Verdict", "create", "floats", "indices", "option", "pb", "serve", "vector",
]
