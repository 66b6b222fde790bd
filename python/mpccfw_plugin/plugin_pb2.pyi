from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Answer(_message.Message):
    __slots__ = ["bound", "curves_up", "duals", "error", "message", "proof", "proved", "status", "whole", "x"]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    CURVES_UP_FIELD_NUMBER: _ClassVar[int]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PROOF_FIELD_NUMBER: _ClassVar[int]
    PROVED_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    bound: Vector
    curves_up: bool
    duals: Vector
    error: str
    message: str
    proof: Vector
    proved: bool
    status: str
    whole: bool
    x: Vector
    def __init__(self, status: _Optional[str] = ..., message: _Optional[str] = ..., proved: bool = ..., x: _Optional[_Union[Vector, _Mapping]] = ..., duals: _Optional[_Union[Vector, _Mapping]] = ..., proof: _Optional[_Union[Vector, _Mapping]] = ..., curves_up: bool = ..., error: _Optional[str] = ..., whole: bool = ..., bound: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Attempt(_message.Message):
    __slots__ = ["max_iterations", "part", "settings", "start"]
    MAX_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    PART_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    max_iterations: int
    part: Structure
    settings: str
    start: Estimate
    def __init__(self, settings: _Optional[str] = ..., max_iterations: _Optional[int] = ..., start: _Optional[_Union[Estimate, _Mapping]] = ..., part: _Optional[_Union[Structure, _Mapping]] = ...) -> None: ...

class BarrierState(_message.Message):
    __slots__ = ["ds", "dz", "feasibility", "floor", "iteration", "mu", "objective", "optimality", "product_scale", "s", "squared_violation", "stalled", "step_length", "z"]
    DS_FIELD_NUMBER: _ClassVar[int]
    DZ_FIELD_NUMBER: _ClassVar[int]
    FEASIBILITY_FIELD_NUMBER: _ClassVar[int]
    FLOOR_FIELD_NUMBER: _ClassVar[int]
    ITERATION_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    OPTIMALITY_FIELD_NUMBER: _ClassVar[int]
    PRODUCT_SCALE_FIELD_NUMBER: _ClassVar[int]
    SQUARED_VIOLATION_FIELD_NUMBER: _ClassVar[int]
    STALLED_FIELD_NUMBER: _ClassVar[int]
    STEP_LENGTH_FIELD_NUMBER: _ClassVar[int]
    S_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    ds: Vector
    dz: Vector
    feasibility: float
    floor: float
    iteration: int
    mu: float
    objective: float
    optimality: float
    product_scale: float
    s: Vector
    squared_violation: float
    stalled: bool
    step_length: float
    z: Vector
    def __init__(self, iteration: _Optional[int] = ..., mu: _Optional[float] = ..., floor: _Optional[float] = ..., s: _Optional[_Union[Vector, _Mapping]] = ..., z: _Optional[_Union[Vector, _Mapping]] = ..., feasibility: _Optional[float] = ..., squared_violation: _Optional[float] = ..., optimality: _Optional[float] = ..., product_scale: _Optional[float] = ..., stalled: bool = ..., ds: _Optional[_Union[Vector, _Mapping]] = ..., dz: _Optional[_Union[Vector, _Mapping]] = ..., objective: _Optional[float] = ..., step_length: _Optional[float] = ...) -> None: ...

class BranchingState(_message.Message):
    __slots__ = ["choices", "depth", "left", "left_loss", "right", "right_loss"]
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    DEPTH_FIELD_NUMBER: _ClassVar[int]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    LEFT_LOSS_FIELD_NUMBER: _ClassVar[int]
    RIGHT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_LOSS_FIELD_NUMBER: _ClassVar[int]
    choices: _containers.RepeatedScalarFieldContainer[int]
    depth: int
    left: Vector
    left_loss: Vector
    right: Vector
    right_loss: Vector
    def __init__(self, depth: _Optional[int] = ..., choices: _Optional[_Iterable[int]] = ..., left: _Optional[_Union[Vector, _Mapping]] = ..., right: _Optional[_Union[Vector, _Mapping]] = ..., left_loss: _Optional[_Union[Vector, _Mapping]] = ..., right_loss: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Catalogue(_message.Message):
    __slots__ = ["components", "shares_memory"]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    SHARES_MEMORY_FIELD_NUMBER: _ClassVar[int]
    components: _containers.RepeatedCompositeFieldContainer[Description]
    shares_memory: bool
    def __init__(self, components: _Optional[_Iterable[_Union[Description, _Mapping]]] = ..., shares_memory: bool = ...) -> None: ...

class Charge(_message.Message):
    __slots__ = ["loan", "nanoseconds"]
    LOAN_FIELD_NUMBER: _ClassVar[int]
    NANOSECONDS_FIELD_NUMBER: _ClassVar[int]
    loan: int
    nanoseconds: int
    def __init__(self, loan: _Optional[int] = ..., nanoseconds: _Optional[int] = ...) -> None: ...

class Counters(_message.Message):
    __slots__ = ["factorisations", "gradients", "hessians", "iterations", "linear_iterations", "nodes", "restarts", "unpredicted", "values"]
    FACTORISATIONS_FIELD_NUMBER: _ClassVar[int]
    GRADIENTS_FIELD_NUMBER: _ClassVar[int]
    HESSIANS_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    LINEAR_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    RESTARTS_FIELD_NUMBER: _ClassVar[int]
    UNPREDICTED_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    factorisations: int
    gradients: int
    hessians: int
    iterations: int
    linear_iterations: int
    nodes: int
    restarts: int
    unpredicted: int
    values: int
    def __init__(self, iterations: _Optional[int] = ..., values: _Optional[int] = ..., gradients: _Optional[int] = ..., hessians: _Optional[int] = ..., factorisations: _Optional[int] = ..., linear_iterations: _Optional[int] = ..., restarts: _Optional[int] = ..., unpredicted: _Optional[int] = ..., nodes: _Optional[int] = ...) -> None: ...

class Create(_message.Message):
    __slots__ = ["kind", "name", "options"]
    class OptionsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    kind: str
    name: str
    options: _containers.ScalarMap[str, str]
    def __init__(self, kind: _Optional[str] = ..., name: _Optional[str] = ..., options: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Curvature(_message.Message):
    __slots__ = ["signs", "values", "vectors"]
    SIGNS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    VECTORS_FIELD_NUMBER: _ClassVar[int]
    signs: Vector
    values: Vector
    vectors: Vector
    def __init__(self, values: _Optional[_Union[Vector, _Mapping]] = ..., signs: _Optional[_Union[Vector, _Mapping]] = ..., vectors: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Derivatives(_message.Message):
    __slots__ = ["gradient", "jacobian"]
    GRADIENT_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    gradient: Vector
    jacobian: Vector
    def __init__(self, gradient: _Optional[_Union[Vector, _Mapping]] = ..., jacobian: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Description(_message.Message):
    __slots__ = ["kind", "name", "needs", "options", "prefers", "provides", "summary"]
    class PrefersEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NEEDS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PREFERS_FIELD_NUMBER: _ClassVar[int]
    PROVIDES_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    kind: str
    name: str
    needs: _containers.RepeatedCompositeFieldContainer[Need]
    options: _containers.RepeatedCompositeFieldContainer[Option]
    prefers: _containers.ScalarMap[str, str]
    provides: _containers.RepeatedScalarFieldContainer[str]
    summary: str
    def __init__(self, kind: _Optional[str] = ..., name: _Optional[str] = ..., summary: _Optional[str] = ..., options: _Optional[_Iterable[_Union[Option, _Mapping]]] = ..., provides: _Optional[_Iterable[str]] = ..., needs: _Optional[_Iterable[_Union[Need, _Mapping]]] = ..., prefers: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Direction(_message.Message):
    __slots__ = ["ds", "dz", "mu", "norm", "s", "z"]
    DS_FIELD_NUMBER: _ClassVar[int]
    DZ_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    NORM_FIELD_NUMBER: _ClassVar[int]
    S_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    ds: Vector
    dz: Vector
    mu: float
    norm: float
    s: Vector
    z: Vector
    def __init__(self, s: _Optional[_Union[Vector, _Mapping]] = ..., ds: _Optional[_Union[Vector, _Mapping]] = ..., z: _Optional[_Union[Vector, _Mapping]] = ..., dz: _Optional[_Union[Vector, _Mapping]] = ..., norm: _Optional[float] = ..., mu: _Optional[float] = ...) -> None: ...

class Empty(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Estimate(_message.Message):
    __slots__ = ["duals", "reach", "x"]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    REACH_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    duals: Vector
    reach: float
    x: Vector
    def __init__(self, x: _Optional[_Union[Vector, _Mapping]] = ..., duals: _Optional[_Union[Vector, _Mapping]] = ..., reach: _Optional[float] = ...) -> None: ...

class Explain(_message.Message):
    __slots__ = ["row", "x"]
    ROW_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    row: int
    x: Vector
    def __init__(self, x: _Optional[_Union[Vector, _Mapping]] = ..., row: _Optional[int] = ...) -> None: ...

class Factorisation(_message.Message):
    __slots__ = ["has_inertia", "negative", "singular"]
    HAS_INERTIA_FIELD_NUMBER: _ClassVar[int]
    NEGATIVE_FIELD_NUMBER: _ClassVar[int]
    SINGULAR_FIELD_NUMBER: _ClassVar[int]
    has_inertia: bool
    negative: int
    singular: bool
    def __init__(self, singular: bool = ..., has_inertia: bool = ..., negative: _Optional[int] = ...) -> None: ...

class Factors(_message.Message):
    __slots__ = ["objective", "rows", "variables"]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    objective: float
    rows: Vector
    variables: Vector
    def __init__(self, variables: _Optional[_Union[Vector, _Mapping]] = ..., rows: _Optional[_Union[Vector, _Mapping]] = ..., objective: _Optional[float] = ...) -> None: ...

class HessianAt(_message.Message):
    __slots__ = ["sigma", "x", "y"]
    SIGMA_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    sigma: float
    x: Vector
    y: Vector
    def __init__(self, x: _Optional[_Union[Vector, _Mapping]] = ..., sigma: _Optional[float] = ..., y: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class HessianForm(_message.Message):
    __slots__ = ["own", "pattern", "secants"]
    OWN_FIELD_NUMBER: _ClassVar[int]
    PATTERN_FIELD_NUMBER: _ClassVar[int]
    SECANTS_FIELD_NUMBER: _ClassVar[int]
    own: bool
    pattern: Pattern
    secants: bool
    def __init__(self, own: bool = ..., pattern: _Optional[_Union[Pattern, _Mapping]] = ..., secants: bool = ...) -> None: ...

class HessianSetup(_message.Message):
    __slots__ = ["curved", "first_order", "has_pattern", "problem"]
    CURVED_FIELD_NUMBER: _ClassVar[int]
    FIRST_ORDER_FIELD_NUMBER: _ClassVar[int]
    HAS_PATTERN_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    curved: _containers.RepeatedScalarFieldContainer[bool]
    first_order: bool
    has_pattern: bool
    problem: Lent
    def __init__(self, problem: _Optional[_Union[Lent, _Mapping]] = ..., first_order: bool = ..., has_pattern: bool = ..., curved: _Optional[_Iterable[bool]] = ...) -> None: ...

class HessianState(_message.Message):
    __slots__ = ["change", "forget", "step", "x", "y"]
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    FORGET_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    change: Vector
    forget: bool
    step: Vector
    x: Vector
    y: Vector
    def __init__(self, x: _Optional[_Union[Vector, _Mapping]] = ..., y: _Optional[_Union[Vector, _Mapping]] = ..., step: _Optional[_Union[Vector, _Mapping]] = ..., change: _Optional[_Union[Vector, _Mapping]] = ..., forget: bool = ...) -> None: ...

class Iteration(_message.Message):
    __slots__ = ["bound", "complementarity", "feasibility", "gap", "mu", "nodes", "number", "objective", "open", "optimality", "phase", "regularisation", "rho", "step_length", "step_norm", "trials"]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    COMPLEMENTARITY_FIELD_NUMBER: _ClassVar[int]
    FEASIBILITY_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    OPEN_FIELD_NUMBER: _ClassVar[int]
    OPTIMALITY_FIELD_NUMBER: _ClassVar[int]
    PHASE_FIELD_NUMBER: _ClassVar[int]
    REGULARISATION_FIELD_NUMBER: _ClassVar[int]
    RHO_FIELD_NUMBER: _ClassVar[int]
    STEP_LENGTH_FIELD_NUMBER: _ClassVar[int]
    STEP_NORM_FIELD_NUMBER: _ClassVar[int]
    TRIALS_FIELD_NUMBER: _ClassVar[int]
    bound: float
    complementarity: float
    feasibility: float
    gap: float
    mu: float
    nodes: int
    number: int
    objective: float
    open: int
    optimality: float
    phase: str
    regularisation: float
    rho: float
    step_length: float
    step_norm: float
    trials: int
    def __init__(self, number: _Optional[int] = ..., phase: _Optional[str] = ..., objective: _Optional[float] = ..., feasibility: _Optional[float] = ..., optimality: _Optional[float] = ..., complementarity: _Optional[float] = ..., mu: _Optional[float] = ..., rho: _Optional[float] = ..., step_norm: _Optional[float] = ..., step_length: _Optional[float] = ..., regularisation: _Optional[float] = ..., trials: _Optional[int] = ..., nodes: _Optional[int] = ..., open: _Optional[int] = ..., bound: _Optional[float] = ..., gap: _Optional[float] = ...) -> None: ...

class Job(_message.Message):
    __slots__ = ["counters", "flattens", "job", "max_iterations", "restated", "tolerance"]
    COUNTERS_FIELD_NUMBER: _ClassVar[int]
    FLATTENS_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    MAX_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    RESTATED_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    counters: Counters
    flattens: bool
    job: Lent
    max_iterations: int
    restated: bool
    tolerance: float
    def __init__(self, job: _Optional[_Union[Lent, _Mapping]] = ..., tolerance: _Optional[float] = ..., max_iterations: _Optional[int] = ..., counters: _Optional[_Union[Counters, _Mapping]] = ..., restated: bool = ..., flattens: bool = ...) -> None: ...

class KKT(_message.Message):
    __slots__ = ["g", "jacobian", "m"]
    G_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    M_FIELD_NUMBER: _ClassVar[int]
    g: Vector
    jacobian: Vector
    m: Vector
    def __init__(self, g: _Optional[_Union[Vector, _Mapping]] = ..., jacobian: _Optional[_Union[Vector, _Mapping]] = ..., m: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class KKTPattern(_message.Message):
    __slots__ = ["g", "jacobian", "m"]
    G_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    M_FIELD_NUMBER: _ClassVar[int]
    g: Pattern
    jacobian: Pattern
    m: Pattern
    def __init__(self, g: _Optional[_Union[Pattern, _Mapping]] = ..., jacobian: _Optional[_Union[Pattern, _Mapping]] = ..., m: _Optional[_Union[Pattern, _Mapping]] = ...) -> None: ...

class Keys(_message.Message):
    __slots__ = ["keys"]
    KEYS_FIELD_NUMBER: _ClassVar[int]
    keys: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, keys: _Optional[_Iterable[str]] = ...) -> None: ...

class LCP(_message.Message):
    __slots__ = ["lower", "m", "max_iterations", "q", "tolerance", "upper", "wants_log", "z"]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    MAX_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    M_FIELD_NUMBER: _ClassVar[int]
    Q_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    WANTS_LOG_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    lower: Vector
    m: Vector
    max_iterations: int
    q: Vector
    tolerance: float
    upper: Vector
    wants_log: bool
    z: Vector
    def __init__(self, m: _Optional[_Union[Vector, _Mapping]] = ..., q: _Optional[_Union[Vector, _Mapping]] = ..., lower: _Optional[_Union[Vector, _Mapping]] = ..., upper: _Optional[_Union[Vector, _Mapping]] = ..., tolerance: _Optional[float] = ..., max_iterations: _Optional[int] = ..., z: _Optional[_Union[Vector, _Mapping]] = ..., wants_log: bool = ...) -> None: ...

class LCPSetup(_message.Message):
    __slots__ = ["linsolve", "m"]
    LINSOLVE_FIELD_NUMBER: _ClassVar[int]
    M_FIELD_NUMBER: _ClassVar[int]
    linsolve: int
    m: Pattern
    def __init__(self, m: _Optional[_Union[Pattern, _Mapping]] = ..., linsolve: _Optional[int] = ...) -> None: ...

class Lent(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    def __init__(self, id: _Optional[int] = ...) -> None: ...

class Letter(_message.Message):
    __slots__ = ["catalogue", "charges", "ended", "instance", "reply", "request", "shortcut"]
    CATALOGUE_FIELD_NUMBER: _ClassVar[int]
    CHARGES_FIELD_NUMBER: _ClassVar[int]
    ENDED_FIELD_NUMBER: _ClassVar[int]
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    REPLY_FIELD_NUMBER: _ClassVar[int]
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    SHORTCUT_FIELD_NUMBER: _ClassVar[int]
    catalogue: Catalogue
    charges: _containers.RepeatedCompositeFieldContainer[Charge]
    ended: _containers.RepeatedScalarFieldContainer[int]
    instance: int
    reply: Reply
    request: Request
    shortcut: Shortcut
    def __init__(self, instance: _Optional[int] = ..., request: _Optional[_Union[Request, _Mapping]] = ..., reply: _Optional[_Union[Reply, _Mapping]] = ..., catalogue: _Optional[_Union[Catalogue, _Mapping]] = ..., ended: _Optional[_Iterable[int]] = ..., shortcut: _Optional[_Union[Shortcut, _Mapping]] = ..., charges: _Optional[_Iterable[_Union[Charge, _Mapping]]] = ...) -> None: ...

class Linearisation(_message.Message):
    __slots__ = ["agreement", "barrier", "g", "gradient", "jacobian", "judged", "lower", "mu", "precision", "residual", "same_matrices", "upper", "w"]
    AGREEMENT_FIELD_NUMBER: _ClassVar[int]
    BARRIER_FIELD_NUMBER: _ClassVar[int]
    GRADIENT_FIELD_NUMBER: _ClassVar[int]
    G_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    JUDGED_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    PRECISION_FIELD_NUMBER: _ClassVar[int]
    RESIDUAL_FIELD_NUMBER: _ClassVar[int]
    SAME_MATRICES_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    W_FIELD_NUMBER: _ClassVar[int]
    agreement: float
    barrier: Vector
    g: Vector
    gradient: Vector
    jacobian: Vector
    judged: bool
    lower: Vector
    mu: float
    precision: float
    residual: Vector
    same_matrices: bool
    upper: Vector
    w: Vector
    def __init__(self, g: _Optional[_Union[Vector, _Mapping]] = ..., jacobian: _Optional[_Union[Vector, _Mapping]] = ..., w: _Optional[_Union[Vector, _Mapping]] = ..., same_matrices: bool = ..., gradient: _Optional[_Union[Vector, _Mapping]] = ..., residual: _Optional[_Union[Vector, _Mapping]] = ..., mu: _Optional[float] = ..., precision: _Optional[float] = ..., barrier: _Optional[_Union[Vector, _Mapping]] = ..., lower: _Optional[_Union[Vector, _Mapping]] = ..., upper: _Optional[_Union[Vector, _Mapping]] = ..., judged: bool = ..., agreement: _Optional[float] = ...) -> None: ...

class Measurement(_message.Message):
    __slots__ = ["feasible", "natural", "objective", "objective_size", "own", "pairs_bind", "passes", "shortfall", "violation"]
    FEASIBLE_FIELD_NUMBER: _ClassVar[int]
    NATURAL_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_SIZE_FIELD_NUMBER: _ClassVar[int]
    OWN_FIELD_NUMBER: _ClassVar[int]
    PAIRS_BIND_FIELD_NUMBER: _ClassVar[int]
    PASSES_FIELD_NUMBER: _ClassVar[int]
    SHORTFALL_FIELD_NUMBER: _ClassVar[int]
    VIOLATION_FIELD_NUMBER: _ClassVar[int]
    feasible: bool
    natural: Residuals
    objective: float
    objective_size: float
    own: Residuals
    pairs_bind: bool
    passes: bool
    shortfall: float
    violation: float
    def __init__(self, own: _Optional[_Union[Residuals, _Mapping]] = ..., natural: _Optional[_Union[Residuals, _Mapping]] = ..., feasible: bool = ..., passes: bool = ..., objective: _Optional[float] = ..., objective_size: _Optional[float] = ..., violation: _Optional[float] = ..., shortfall: _Optional[float] = ..., pairs_bind: bool = ...) -> None: ...

class Nearness(_message.Message):
    __slots__ = ["error", "floor"]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    FLOOR_FIELD_NUMBER: _ClassVar[int]
    error: float
    floor: float
    def __init__(self, error: _Optional[float] = ..., floor: _Optional[float] = ...) -> None: ...

class Need(_message.Message):
    __slots__ = ["capability", "kind", "reason", "when"]
    CAPABILITY_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    WHEN_FIELD_NUMBER: _ClassVar[int]
    capability: str
    kind: str
    reason: str
    when: str
    def __init__(self, kind: _Optional[str] = ..., capability: _Optional[str] = ..., when: _Optional[str] = ..., reason: _Optional[str] = ...) -> None: ...

class Note(_message.Message):
    __slots__ = ["level", "text"]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    level: int
    text: str
    def __init__(self, text: _Optional[str] = ..., level: _Optional[int] = ...) -> None: ...

class Open(_message.Message):
    __slots__ = ["data", "model"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    data: _containers.RepeatedScalarFieldContainer[str]
    model: str
    def __init__(self, model: _Optional[str] = ..., data: _Optional[_Iterable[str]] = ...) -> None: ...

class Option(_message.Message):
    __slots__ = ["choices", "default", "help", "name", "range", "type"]
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    RANGE_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    choices: _containers.RepeatedScalarFieldContainer[str]
    default: str
    help: str
    name: str
    range: str
    type: str
    def __init__(self, name: _Optional[str] = ..., type: _Optional[str] = ..., default: _Optional[str] = ..., range: _Optional[str] = ..., choices: _Optional[_Iterable[str]] = ..., help: _Optional[str] = ...) -> None: ...

class Outcome(_message.Message):
    __slots__ = ["duals", "factorisations", "held", "iterations", "linear_iterations", "log", "point", "proof", "reason", "status"]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    FACTORISATIONS_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    LINEAR_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    LOG_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    PROOF_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    duals: Vector
    factorisations: int
    held: _containers.RepeatedScalarFieldContainer[int]
    iterations: int
    linear_iterations: int
    log: _containers.RepeatedCompositeFieldContainer[Iteration]
    point: Vector
    proof: Vector
    reason: str
    status: str
    def __init__(self, held: _Optional[_Iterable[int]] = ..., log: _Optional[_Iterable[_Union[Iteration, _Mapping]]] = ..., point: _Optional[_Union[Vector, _Mapping]] = ..., duals: _Optional[_Union[Vector, _Mapping]] = ..., status: _Optional[str] = ..., reason: _Optional[str] = ..., proof: _Optional[_Union[Vector, _Mapping]] = ..., iterations: _Optional[int] = ..., factorisations: _Optional[int] = ..., linear_iterations: _Optional[int] = ...) -> None: ...

class Outlook(_message.Message):
    __slots__ = ["correct", "restart", "shortest", "slope"]
    CORRECT_FIELD_NUMBER: _ClassVar[int]
    RESTART_FIELD_NUMBER: _ClassVar[int]
    SHORTEST_FIELD_NUMBER: _ClassVar[int]
    SLOPE_FIELD_NUMBER: _ClassVar[int]
    correct: bool
    restart: bool
    shortest: float
    slope: float
    def __init__(self, slope: _Optional[float] = ..., shortest: _Optional[float] = ..., correct: bool = ..., restart: bool = ...) -> None: ...

class PairForm(_message.Message):
    __slots__ = ["equations", "extra", "summed"]
    EQUATIONS_FIELD_NUMBER: _ClassVar[int]
    EXTRA_FIELD_NUMBER: _ClassVar[int]
    SUMMED_FIELD_NUMBER: _ClassVar[int]
    equations: bool
    extra: int
    summed: bool
    def __init__(self, extra: _Optional[int] = ..., equations: bool = ..., summed: bool = ...) -> None: ...

class PairPoint(_message.Message):
    __slots__ = ["first", "second", "theta"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    THETA_FIELD_NUMBER: _ClassVar[int]
    first: Vector
    second: Vector
    theta: Vector
    def __init__(self, first: _Optional[_Union[Vector, _Mapping]] = ..., second: _Optional[_Union[Vector, _Mapping]] = ..., theta: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class PairRoom(_message.Message):
    __slots__ = ["first", "row", "second"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    first: Vector
    row: Vector
    second: Vector
    def __init__(self, row: _Optional[_Union[Vector, _Mapping]] = ..., first: _Optional[_Union[Vector, _Mapping]] = ..., second: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class PairState(_message.Message):
    __slots__ = ["at", "of_first", "of_row", "of_second", "room"]
    AT_FIELD_NUMBER: _ClassVar[int]
    OF_FIRST_FIELD_NUMBER: _ClassVar[int]
    OF_ROW_FIELD_NUMBER: _ClassVar[int]
    OF_SECOND_FIELD_NUMBER: _ClassVar[int]
    ROOM_FIELD_NUMBER: _ClassVar[int]
    at: PairPoint
    of_first: Vector
    of_row: Vector
    of_second: Vector
    room: PairRoom
    def __init__(self, at: _Optional[_Union[PairPoint, _Mapping]] = ..., of_first: _Optional[_Union[Vector, _Mapping]] = ..., of_second: _Optional[_Union[Vector, _Mapping]] = ..., of_row: _Optional[_Union[Vector, _Mapping]] = ..., room: _Optional[_Union[PairRoom, _Mapping]] = ...) -> None: ...

class PairValues(_message.Message):
    __slots__ = ["a", "aa", "ab", "b", "bb", "value"]
    AA_FIELD_NUMBER: _ClassVar[int]
    AB_FIELD_NUMBER: _ClassVar[int]
    A_FIELD_NUMBER: _ClassVar[int]
    BB_FIELD_NUMBER: _ClassVar[int]
    B_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    a: Vector
    aa: Vector
    ab: Vector
    b: Vector
    bb: Vector
    value: Vector
    def __init__(self, value: _Optional[_Union[Vector, _Mapping]] = ..., a: _Optional[_Union[Vector, _Mapping]] = ..., b: _Optional[_Union[Vector, _Mapping]] = ..., aa: _Optional[_Union[Vector, _Mapping]] = ..., ab: _Optional[_Union[Vector, _Mapping]] = ..., bb: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Pattern(_message.Message):
    __slots__ = ["cols", "index", "start"]
    COLS_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    cols: int
    index: bytes
    start: bytes
    def __init__(self, cols: _Optional[int] = ..., start: _Optional[bytes] = ..., index: _Optional[bytes] = ...) -> None: ...

class PenaltyState(_message.Message):
    __slots__ = ["barrier_error", "feasibility", "first", "iteration", "mu", "products", "relaxed", "rho", "second", "violation", "weights"]
    BARRIER_ERROR_FIELD_NUMBER: _ClassVar[int]
    FEASIBILITY_FIELD_NUMBER: _ClassVar[int]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    ITERATION_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    PRODUCTS_FIELD_NUMBER: _ClassVar[int]
    RELAXED_FIELD_NUMBER: _ClassVar[int]
    RHO_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    VIOLATION_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    barrier_error: float
    feasibility: float
    first: Vector
    iteration: int
    mu: float
    products: float
    relaxed: bool
    rho: float
    second: Vector
    violation: float
    weights: Vector
    def __init__(self, iteration: _Optional[int] = ..., rho: _Optional[float] = ..., mu: _Optional[float] = ..., first: _Optional[_Union[Vector, _Mapping]] = ..., second: _Optional[_Union[Vector, _Mapping]] = ..., feasibility: _Optional[float] = ..., barrier_error: _Optional[float] = ..., relaxed: bool = ..., products: _Optional[float] = ..., violation: _Optional[float] = ..., weights: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class PenaltyUpdate(_message.Message):
    __slots__ = ["exhausted", "hold_mu", "rho"]
    EXHAUSTED_FIELD_NUMBER: _ClassVar[int]
    HOLD_MU_FIELD_NUMBER: _ClassVar[int]
    RHO_FIELD_NUMBER: _ClassVar[int]
    exhausted: bool
    hold_mu: bool
    rho: float
    def __init__(self, rho: _Optional[float] = ..., hold_mu: bool = ..., exhausted: bool = ...) -> None: ...

class Point(_message.Message):
    __slots__ = ["x"]
    X_FIELD_NUMBER: _ClassVar[int]
    x: Vector
    def __init__(self, x: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ["linear_penalty", "objective", "penalty", "squared_violation", "violation", "weighted"]
    LINEAR_PENALTY_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    PENALTY_FIELD_NUMBER: _ClassVar[int]
    SQUARED_VIOLATION_FIELD_NUMBER: _ClassVar[int]
    VIOLATION_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_FIELD_NUMBER: _ClassVar[int]
    linear_penalty: float
    objective: float
    penalty: float
    squared_violation: float
    violation: float
    weighted: float
    def __init__(self, objective: _Optional[float] = ..., penalty: _Optional[float] = ..., violation: _Optional[float] = ..., squared_violation: _Optional[float] = ..., weighted: _Optional[float] = ..., linear_penalty: _Optional[float] = ...) -> None: ...

class QP(_message.Message):
    __slots__ = ["duals", "gradient", "held", "hessian", "jacobian", "lower", "max_iterations", "row_lower", "row_upper", "tolerance", "upper", "wants_log", "x"]
    DUALS_FIELD_NUMBER: _ClassVar[int]
    GRADIENT_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    MAX_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    ROW_LOWER_FIELD_NUMBER: _ClassVar[int]
    ROW_UPPER_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    WANTS_LOG_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    duals: Vector
    gradient: Vector
    held: _containers.RepeatedScalarFieldContainer[int]
    hessian: Vector
    jacobian: Vector
    lower: Vector
    max_iterations: int
    row_lower: Vector
    row_upper: Vector
    tolerance: float
    upper: Vector
    wants_log: bool
    x: Vector
    def __init__(self, hessian: _Optional[_Union[Vector, _Mapping]] = ..., gradient: _Optional[_Union[Vector, _Mapping]] = ..., lower: _Optional[_Union[Vector, _Mapping]] = ..., upper: _Optional[_Union[Vector, _Mapping]] = ..., jacobian: _Optional[_Union[Vector, _Mapping]] = ..., row_lower: _Optional[_Union[Vector, _Mapping]] = ..., row_upper: _Optional[_Union[Vector, _Mapping]] = ..., tolerance: _Optional[float] = ..., max_iterations: _Optional[int] = ..., x: _Optional[_Union[Vector, _Mapping]] = ..., duals: _Optional[_Union[Vector, _Mapping]] = ..., held: _Optional[_Iterable[int]] = ..., wants_log: bool = ...) -> None: ...

class QPSetup(_message.Message):
    __slots__ = ["hessian", "jacobian", "linsolve"]
    HESSIAN_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    LINSOLVE_FIELD_NUMBER: _ClassVar[int]
    hessian: Pattern
    jacobian: Pattern
    linsolve: int
    def __init__(self, hessian: _Optional[_Union[Pattern, _Mapping]] = ..., jacobian: _Optional[_Union[Pattern, _Mapping]] = ..., linsolve: _Optional[int] = ...) -> None: ...

class RegularisationState(_message.Message):
    __slots__ = ["credit", "curvature", "excess", "has_inertia", "indefinite", "mu", "rows", "singular", "solved", "squared_norm", "tried", "tries"]
    CREDIT_FIELD_NUMBER: _ClassVar[int]
    CURVATURE_FIELD_NUMBER: _ClassVar[int]
    EXCESS_FIELD_NUMBER: _ClassVar[int]
    HAS_INERTIA_FIELD_NUMBER: _ClassVar[int]
    INDEFINITE_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    SINGULAR_FIELD_NUMBER: _ClassVar[int]
    SOLVED_FIELD_NUMBER: _ClassVar[int]
    SQUARED_NORM_FIELD_NUMBER: _ClassVar[int]
    TRIED_FIELD_NUMBER: _ClassVar[int]
    TRIES_FIELD_NUMBER: _ClassVar[int]
    credit: float
    curvature: float
    excess: int
    has_inertia: bool
    indefinite: bool
    mu: float
    rows: int
    singular: bool
    solved: bool
    squared_norm: float
    tried: Shifts
    tries: int
    def __init__(self, tries: _Optional[int] = ..., mu: _Optional[float] = ..., rows: _Optional[int] = ..., tried: _Optional[_Union[Shifts, _Mapping]] = ..., singular: bool = ..., has_inertia: bool = ..., excess: _Optional[int] = ..., indefinite: bool = ..., solved: bool = ..., curvature: _Optional[float] = ..., squared_norm: _Optional[float] = ..., credit: _Optional[float] = ...) -> None: ...

class Reply(_message.Message):
    __slots__ = ["answer", "counters", "curvature", "derivatives", "ended", "error", "explanation", "factorisation", "hessian", "hessian_form", "holds", "lengths", "lent", "measurement", "models", "mu", "natural", "nearness", "objection", "outcome", "outlook", "pair_form", "pair_values", "penalty", "place", "room", "row_units", "scaling", "shifts", "sides", "solution", "step", "structure", "text", "values", "verdict", "weights", "work_nanoseconds"]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    COUNTERS_FIELD_NUMBER: _ClassVar[int]
    CURVATURE_FIELD_NUMBER: _ClassVar[int]
    DERIVATIVES_FIELD_NUMBER: _ClassVar[int]
    ENDED_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    EXPLANATION_FIELD_NUMBER: _ClassVar[int]
    FACTORISATION_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_FORM_FIELD_NUMBER: _ClassVar[int]
    HOLDS_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_FIELD_NUMBER: _ClassVar[int]
    LENT_FIELD_NUMBER: _ClassVar[int]
    MEASUREMENT_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    NATURAL_FIELD_NUMBER: _ClassVar[int]
    NEARNESS_FIELD_NUMBER: _ClassVar[int]
    OBJECTION_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    OUTLOOK_FIELD_NUMBER: _ClassVar[int]
    PAIR_FORM_FIELD_NUMBER: _ClassVar[int]
    PAIR_VALUES_FIELD_NUMBER: _ClassVar[int]
    PENALTY_FIELD_NUMBER: _ClassVar[int]
    PLACE_FIELD_NUMBER: _ClassVar[int]
    ROOM_FIELD_NUMBER: _ClassVar[int]
    ROW_UNITS_FIELD_NUMBER: _ClassVar[int]
    SCALING_FIELD_NUMBER: _ClassVar[int]
    SHIFTS_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    STRUCTURE_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    WORK_NANOSECONDS_FIELD_NUMBER: _ClassVar[int]
    answer: Answer
    counters: Counters
    curvature: Curvature
    derivatives: Derivatives
    ended: bool
    error: str
    explanation: str
    factorisation: Factorisation
    hessian: Vector
    hessian_form: HessianForm
    holds: bool
    lengths: StepLengths
    lent: Lent
    measurement: Measurement
    models: _containers.RepeatedScalarFieldContainer[str]
    mu: float
    natural: Factors
    nearness: Nearness
    objection: str
    outcome: Outcome
    outlook: Outlook
    pair_form: PairForm
    pair_values: PairValues
    penalty: PenaltyUpdate
    place: int
    room: PairRoom
    row_units: Vector
    scaling: Scaling
    shifts: Shifts
    sides: Sides
    solution: Solution
    step: Step
    structure: Structure
    text: str
    values: Values
    verdict: Verdict
    weights: Vector
    work_nanoseconds: int
    def __init__(self, error: _Optional[str] = ..., structure: _Optional[_Union[Structure, _Mapping]] = ..., values: _Optional[_Union[Values, _Mapping]] = ..., derivatives: _Optional[_Union[Derivatives, _Mapping]] = ..., hessian: _Optional[_Union[Vector, _Mapping]] = ..., explanation: _Optional[str] = ..., models: _Optional[_Iterable[str]] = ..., factorisation: _Optional[_Union[Factorisation, _Mapping]] = ..., solution: _Optional[_Union[Solution, _Mapping]] = ..., outlook: _Optional[_Union[Outlook, _Mapping]] = ..., verdict: _Optional[_Union[Verdict, _Mapping]] = ..., mu: _Optional[float] = ..., lengths: _Optional[_Union[StepLengths, _Mapping]] = ..., penalty: _Optional[_Union[PenaltyUpdate, _Mapping]] = ..., step: _Optional[_Union[Step, _Mapping]] = ..., outcome: _Optional[_Union[Outcome, _Mapping]] = ..., weights: _Optional[_Union[Vector, _Mapping]] = ..., pair_form: _Optional[_Union[PairForm, _Mapping]] = ..., pair_values: _Optional[_Union[PairValues, _Mapping]] = ..., room: _Optional[_Union[PairRoom, _Mapping]] = ..., hessian_form: _Optional[_Union[HessianForm, _Mapping]] = ..., curvature: _Optional[_Union[Curvature, _Mapping]] = ..., scaling: _Optional[_Union[Scaling, _Mapping]] = ..., shifts: _Optional[_Union[Shifts, _Mapping]] = ..., nearness: _Optional[_Union[Nearness, _Mapping]] = ..., place: _Optional[int] = ..., objection: _Optional[str] = ..., answer: _Optional[_Union[Answer, _Mapping]] = ..., lent: _Optional[_Union[Lent, _Mapping]] = ..., holds: bool = ..., text: _Optional[str] = ..., measurement: _Optional[_Union[Measurement, _Mapping]] = ..., sides: _Optional[_Union[Sides, _Mapping]] = ..., row_units: _Optional[_Union[Vector, _Mapping]] = ..., natural: _Optional[_Union[Factors, _Mapping]] = ..., counters: _Optional[_Union[Counters, _Mapping]] = ..., ended: bool = ..., work_nanoseconds: _Optional[int] = ...) -> None: ...

class Request(_message.Message):
    __slots__ = ["analyse", "attempt", "barrier", "begin", "better_branch", "counters", "create", "curvature", "derivatives", "explain", "factor", "has", "hessian", "hessian_setup", "job", "judge", "lcp", "lcp_setup", "lift", "measure", "models", "natural", "note", "open", "open_component", "pair_form", "pair_values", "penalty", "pick", "qp", "qp_setup", "regularise", "report", "restrict", "row_units", "scale", "setup", "shifts", "solve", "spell", "step", "stop", "structure", "suits", "tuned", "values", "widen"]
    ANALYSE_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    BARRIER_FIELD_NUMBER: _ClassVar[int]
    BEGIN_FIELD_NUMBER: _ClassVar[int]
    BETTER_BRANCH_FIELD_NUMBER: _ClassVar[int]
    COUNTERS_FIELD_NUMBER: _ClassVar[int]
    CREATE_FIELD_NUMBER: _ClassVar[int]
    CURVATURE_FIELD_NUMBER: _ClassVar[int]
    DERIVATIVES_FIELD_NUMBER: _ClassVar[int]
    EXPLAIN_FIELD_NUMBER: _ClassVar[int]
    FACTOR_FIELD_NUMBER: _ClassVar[int]
    HAS_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_SETUP_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    JUDGE_FIELD_NUMBER: _ClassVar[int]
    LCP_FIELD_NUMBER: _ClassVar[int]
    LCP_SETUP_FIELD_NUMBER: _ClassVar[int]
    LIFT_FIELD_NUMBER: _ClassVar[int]
    MEASURE_FIELD_NUMBER: _ClassVar[int]
    MODELS_FIELD_NUMBER: _ClassVar[int]
    NATURAL_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    OPEN_COMPONENT_FIELD_NUMBER: _ClassVar[int]
    OPEN_FIELD_NUMBER: _ClassVar[int]
    PAIR_FORM_FIELD_NUMBER: _ClassVar[int]
    PAIR_VALUES_FIELD_NUMBER: _ClassVar[int]
    PENALTY_FIELD_NUMBER: _ClassVar[int]
    PICK_FIELD_NUMBER: _ClassVar[int]
    QP_FIELD_NUMBER: _ClassVar[int]
    QP_SETUP_FIELD_NUMBER: _ClassVar[int]
    REGULARISE_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    RESTRICT_FIELD_NUMBER: _ClassVar[int]
    ROW_UNITS_FIELD_NUMBER: _ClassVar[int]
    SCALE_FIELD_NUMBER: _ClassVar[int]
    SETUP_FIELD_NUMBER: _ClassVar[int]
    SHIFTS_FIELD_NUMBER: _ClassVar[int]
    SOLVE_FIELD_NUMBER: _ClassVar[int]
    SPELL_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    STRUCTURE_FIELD_NUMBER: _ClassVar[int]
    SUITS_FIELD_NUMBER: _ClassVar[int]
    TUNED_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    WIDEN_FIELD_NUMBER: _ClassVar[int]
    analyse: KKTPattern
    attempt: Attempt
    barrier: BarrierState
    begin: Search
    better_branch: Estimate
    counters: Counters
    create: Create
    curvature: HessianState
    derivatives: Point
    explain: Explain
    factor: KKT
    has: Need
    hessian: HessianAt
    hessian_setup: HessianSetup
    job: Job
    judge: Trial
    lcp: LCP
    lcp_setup: LCPSetup
    lift: Point
    measure: Estimate
    models: Empty
    natural: Empty
    note: Note
    open: Open
    open_component: str
    pair_form: Empty
    pair_values: PairPoint
    penalty: PenaltyState
    pick: BranchingState
    qp: QP
    qp_setup: QPSetup
    regularise: Lent
    report: Iteration
    restrict: Direction
    row_units: Empty
    scale: ScalingState
    setup: Setup
    shifts: RegularisationState
    solve: Solve
    spell: str
    step: Linearisation
    stop: StopState
    structure: Empty
    suits: Structure
    tuned: Keys
    values: Point
    widen: PairState
    def __init__(self, create: _Optional[_Union[Create, _Mapping]] = ..., open: _Optional[_Union[Open, _Mapping]] = ..., values: _Optional[_Union[Point, _Mapping]] = ..., derivatives: _Optional[_Union[Point, _Mapping]] = ..., hessian: _Optional[_Union[HessianAt, _Mapping]] = ..., explain: _Optional[_Union[Explain, _Mapping]] = ..., models: _Optional[_Union[Empty, _Mapping]] = ..., lift: _Optional[_Union[Point, _Mapping]] = ..., analyse: _Optional[_Union[KKTPattern, _Mapping]] = ..., factor: _Optional[_Union[KKT, _Mapping]] = ..., solve: _Optional[_Union[Solve, _Mapping]] = ..., begin: _Optional[_Union[Search, _Mapping]] = ..., judge: _Optional[_Union[Trial, _Mapping]] = ..., barrier: _Optional[_Union[BarrierState, _Mapping]] = ..., restrict: _Optional[_Union[Direction, _Mapping]] = ..., penalty: _Optional[_Union[PenaltyState, _Mapping]] = ..., setup: _Optional[_Union[Setup, _Mapping]] = ..., step: _Optional[_Union[Linearisation, _Mapping]] = ..., regularise: _Optional[_Union[Lent, _Mapping]] = ..., qp_setup: _Optional[_Union[QPSetup, _Mapping]] = ..., qp: _Optional[_Union[QP, _Mapping]] = ..., lcp_setup: _Optional[_Union[LCPSetup, _Mapping]] = ..., lcp: _Optional[_Union[LCP, _Mapping]] = ..., pair_form: _Optional[_Union[Empty, _Mapping]] = ..., pair_values: _Optional[_Union[PairPoint, _Mapping]] = ..., widen: _Optional[_Union[PairState, _Mapping]] = ..., hessian_setup: _Optional[_Union[HessianSetup, _Mapping]] = ..., curvature: _Optional[_Union[HessianState, _Mapping]] = ..., scale: _Optional[_Union[ScalingState, _Mapping]] = ..., shifts: _Optional[_Union[RegularisationState, _Mapping]] = ..., stop: _Optional[_Union[StopState, _Mapping]] = ..., pick: _Optional[_Union[BranchingState, _Mapping]] = ..., suits: _Optional[_Union[Structure, _Mapping]] = ..., job: _Optional[_Union[Job, _Mapping]] = ..., structure: _Optional[_Union[Empty, _Mapping]] = ..., report: _Optional[_Union[Iteration, _Mapping]] = ..., note: _Optional[_Union[Note, _Mapping]] = ..., open_component: _Optional[str] = ..., has: _Optional[_Union[Need, _Mapping]] = ..., tuned: _Optional[_Union[Keys, _Mapping]] = ..., spell: _Optional[str] = ..., attempt: _Optional[_Union[Attempt, _Mapping]] = ..., measure: _Optional[_Union[Estimate, _Mapping]] = ..., better_branch: _Optional[_Union[Estimate, _Mapping]] = ..., row_units: _Optional[_Union[Empty, _Mapping]] = ..., natural: _Optional[_Union[Empty, _Mapping]] = ..., counters: _Optional[_Union[Counters, _Mapping]] = ...) -> None: ...

class Residuals(_message.Message):
    __slots__ = ["complementarity", "feasibility", "optimality"]
    COMPLEMENTARITY_FIELD_NUMBER: _ClassVar[int]
    FEASIBILITY_FIELD_NUMBER: _ClassVar[int]
    OPTIMALITY_FIELD_NUMBER: _ClassVar[int]
    complementarity: float
    feasibility: float
    optimality: float
    def __init__(self, feasibility: _Optional[float] = ..., complementarity: _Optional[float] = ..., optimality: _Optional[float] = ...) -> None: ...

class Scaling(_message.Message):
    __slots__ = ["factors", "flatten"]
    FACTORS_FIELD_NUMBER: _ClassVar[int]
    FLATTEN_FIELD_NUMBER: _ClassVar[int]
    factors: Factors
    flatten: bool
    def __init__(self, factors: _Optional[_Union[Factors, _Mapping]] = ..., flatten: bool = ...) -> None: ...

class ScalingState(_message.Message):
    __slots__ = ["again", "far_out", "natural", "near_users", "problem"]
    AGAIN_FIELD_NUMBER: _ClassVar[int]
    FAR_OUT_FIELD_NUMBER: _ClassVar[int]
    NATURAL_FIELD_NUMBER: _ClassVar[int]
    NEAR_USERS_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    again: bool
    far_out: bool
    natural: Factors
    near_users: bool
    problem: Lent
    def __init__(self, problem: _Optional[_Union[Lent, _Mapping]] = ..., natural: _Optional[_Union[Factors, _Mapping]] = ..., near_users: bool = ..., again: bool = ..., far_out: bool = ...) -> None: ...

class Search(_message.Message):
    __slots__ = ["at", "bounded", "curvature", "iteration", "mu", "new_problem", "restarted", "rho", "slope", "squared_change"]
    AT_FIELD_NUMBER: _ClassVar[int]
    BOUNDED_FIELD_NUMBER: _ClassVar[int]
    CURVATURE_FIELD_NUMBER: _ClassVar[int]
    ITERATION_FIELD_NUMBER: _ClassVar[int]
    MU_FIELD_NUMBER: _ClassVar[int]
    NEW_PROBLEM_FIELD_NUMBER: _ClassVar[int]
    RESTARTED_FIELD_NUMBER: _ClassVar[int]
    RHO_FIELD_NUMBER: _ClassVar[int]
    SLOPE_FIELD_NUMBER: _ClassVar[int]
    SQUARED_CHANGE_FIELD_NUMBER: _ClassVar[int]
    at: Progress
    bounded: bool
    curvature: float
    iteration: int
    mu: float
    new_problem: bool
    restarted: bool
    rho: float
    slope: Progress
    squared_change: float
    def __init__(self, new_problem: bool = ..., at: _Optional[_Union[Progress, _Mapping]] = ..., slope: _Optional[_Union[Progress, _Mapping]] = ..., curvature: _Optional[float] = ..., restarted: bool = ..., bounded: bool = ..., squared_change: _Optional[float] = ..., iteration: _Optional[int] = ..., mu: _Optional[float] = ..., rho: _Optional[float] = ...) -> None: ...

class Setup(_message.Message):
    __slots__ = ["has_slack", "linsolve", "pattern"]
    HAS_SLACK_FIELD_NUMBER: _ClassVar[int]
    LINSOLVE_FIELD_NUMBER: _ClassVar[int]
    PATTERN_FIELD_NUMBER: _ClassVar[int]
    has_slack: _containers.RepeatedScalarFieldContainer[bool]
    linsolve: int
    pattern: KKTPattern
    def __init__(self, pattern: _Optional[_Union[KKTPattern, _Mapping]] = ..., has_slack: _Optional[_Iterable[bool]] = ..., linsolve: _Optional[int] = ...) -> None: ...

class Shifts(_message.Message):
    __slots__ = ["done", "heed_inertia", "hessian", "rows"]
    DONE_FIELD_NUMBER: _ClassVar[int]
    HEED_INERTIA_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    done: bool
    heed_inertia: bool
    hessian: float
    rows: float
    def __init__(self, done: bool = ..., hessian: _Optional[float] = ..., rows: _Optional[float] = ..., heed_inertia: bool = ...) -> None: ...

class Shortcut(_message.Message):
    __slots__ = ["instance", "label"]
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    instance: int
    label: str
    def __init__(self, instance: _Optional[int] = ..., label: _Optional[str] = ...) -> None: ...

class Sides(_message.Message):
    __slots__ = ["sides"]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    sides: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, sides: _Optional[_Iterable[int]] = ...) -> None: ...

class Solution(_message.Message):
    __slots__ = ["failed", "indefinite", "iterations", "solution"]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    INDEFINITE_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    failed: bool
    indefinite: bool
    iterations: int
    solution: Vector
    def __init__(self, solution: _Optional[_Union[Vector, _Mapping]] = ..., failed: bool = ..., iterations: _Optional[int] = ..., indefinite: bool = ...) -> None: ...

class Solve(_message.Message):
    __slots__ = ["precision", "rhs"]
    PRECISION_FIELD_NUMBER: _ClassVar[int]
    RHS_FIELD_NUMBER: _ClassVar[int]
    precision: float
    rhs: Vector
    def __init__(self, rhs: _Optional[_Union[Vector, _Mapping]] = ..., precision: _Optional[float] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ["curvature", "dual", "factorisations", "found", "linear_iterations", "primal", "regularisation"]
    CURVATURE_FIELD_NUMBER: _ClassVar[int]
    DUAL_FIELD_NUMBER: _ClassVar[int]
    FACTORISATIONS_FIELD_NUMBER: _ClassVar[int]
    FOUND_FIELD_NUMBER: _ClassVar[int]
    LINEAR_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    PRIMAL_FIELD_NUMBER: _ClassVar[int]
    REGULARISATION_FIELD_NUMBER: _ClassVar[int]
    curvature: float
    dual: Vector
    factorisations: int
    found: bool
    linear_iterations: int
    primal: Vector
    regularisation: float
    def __init__(self, found: bool = ..., primal: _Optional[_Union[Vector, _Mapping]] = ..., dual: _Optional[_Union[Vector, _Mapping]] = ..., curvature: _Optional[float] = ..., regularisation: _Optional[float] = ..., factorisations: _Optional[int] = ..., linear_iterations: _Optional[int] = ...) -> None: ...

class StepLengths(_message.Message):
    __slots__ = ["longest", "s", "tied", "z"]
    LONGEST_FIELD_NUMBER: _ClassVar[int]
    S_FIELD_NUMBER: _ClassVar[int]
    TIED_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    longest: float
    s: Vector
    tied: bool
    z: Vector
    def __init__(self, longest: _Optional[float] = ..., s: _Optional[_Union[Vector, _Mapping]] = ..., z: _Optional[_Union[Vector, _Mapping]] = ..., tied: bool = ...) -> None: ...

class StopState(_message.Message):
    __slots__ = ["bounds", "complementarity", "dual_residual", "duality_gap", "feasibility", "gap", "iteration", "objective", "optimality", "step_length"]
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    COMPLEMENTARITY_FIELD_NUMBER: _ClassVar[int]
    DUALITY_GAP_FIELD_NUMBER: _ClassVar[int]
    DUAL_RESIDUAL_FIELD_NUMBER: _ClassVar[int]
    FEASIBILITY_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    ITERATION_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    OPTIMALITY_FIELD_NUMBER: _ClassVar[int]
    STEP_LENGTH_FIELD_NUMBER: _ClassVar[int]
    bounds: int
    complementarity: float
    dual_residual: float
    duality_gap: float
    feasibility: float
    gap: float
    iteration: int
    objective: float
    optimality: float
    step_length: float
    def __init__(self, iteration: _Optional[int] = ..., objective: _Optional[float] = ..., bounds: _Optional[int] = ..., feasibility: _Optional[float] = ..., optimality: _Optional[float] = ..., dual_residual: _Optional[float] = ..., complementarity: _Optional[float] = ..., gap: _Optional[float] = ..., duality_gap: _Optional[float] = ..., step_length: _Optional[float] = ...) -> None: ...

class Structure(_message.Message):
    __slots__ = ["anywhere", "degree", "first_order", "hessian", "integers", "jacobian", "lifts", "linear", "lower", "maximise", "pair_rows", "pair_variables", "row_lower", "row_names", "row_upper", "scales", "start", "start_bound_duals", "start_duals", "upper", "variable_names", "warnings"]
    ANYWHERE_FIELD_NUMBER: _ClassVar[int]
    DEGREE_FIELD_NUMBER: _ClassVar[int]
    FIRST_ORDER_FIELD_NUMBER: _ClassVar[int]
    HESSIAN_FIELD_NUMBER: _ClassVar[int]
    INTEGERS_FIELD_NUMBER: _ClassVar[int]
    JACOBIAN_FIELD_NUMBER: _ClassVar[int]
    LIFTS_FIELD_NUMBER: _ClassVar[int]
    LINEAR_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    MAXIMISE_FIELD_NUMBER: _ClassVar[int]
    PAIR_ROWS_FIELD_NUMBER: _ClassVar[int]
    PAIR_VARIABLES_FIELD_NUMBER: _ClassVar[int]
    ROW_LOWER_FIELD_NUMBER: _ClassVar[int]
    ROW_NAMES_FIELD_NUMBER: _ClassVar[int]
    ROW_UPPER_FIELD_NUMBER: _ClassVar[int]
    SCALES_FIELD_NUMBER: _ClassVar[int]
    START_BOUND_DUALS_FIELD_NUMBER: _ClassVar[int]
    START_DUALS_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    VARIABLE_NAMES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    anywhere: bool
    degree: int
    first_order: bool
    hessian: Pattern
    integers: _containers.RepeatedScalarFieldContainer[int]
    jacobian: Pattern
    lifts: bool
    linear: _containers.RepeatedScalarFieldContainer[bool]
    lower: Vector
    maximise: bool
    pair_rows: _containers.RepeatedScalarFieldContainer[int]
    pair_variables: _containers.RepeatedScalarFieldContainer[int]
    row_lower: Vector
    row_names: _containers.RepeatedScalarFieldContainer[str]
    row_upper: Vector
    scales: Factors
    start: Vector
    start_bound_duals: Vector
    start_duals: Vector
    upper: Vector
    variable_names: _containers.RepeatedScalarFieldContainer[str]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, maximise: bool = ..., lower: _Optional[_Union[Vector, _Mapping]] = ..., upper: _Optional[_Union[Vector, _Mapping]] = ..., row_lower: _Optional[_Union[Vector, _Mapping]] = ..., row_upper: _Optional[_Union[Vector, _Mapping]] = ..., pair_rows: _Optional[_Iterable[int]] = ..., pair_variables: _Optional[_Iterable[int]] = ..., jacobian: _Optional[_Union[Pattern, _Mapping]] = ..., hessian: _Optional[_Union[Pattern, _Mapping]] = ..., start: _Optional[_Union[Vector, _Mapping]] = ..., start_duals: _Optional[_Union[Vector, _Mapping]] = ..., start_bound_duals: _Optional[_Union[Vector, _Mapping]] = ..., variable_names: _Optional[_Iterable[str]] = ..., row_names: _Optional[_Iterable[str]] = ..., warnings: _Optional[_Iterable[str]] = ..., first_order: bool = ..., linear: _Optional[_Iterable[bool]] = ..., degree: _Optional[int] = ..., lifts: bool = ..., scales: _Optional[_Union[Factors, _Mapping]] = ..., integers: _Optional[_Iterable[int]] = ..., anywhere: bool = ...) -> None: ...

class Trial(_message.Message):
    __slots__ = ["at", "length", "restored"]
    AT_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    RESTORED_FIELD_NUMBER: _ClassVar[int]
    at: Progress
    length: float
    restored: bool
    def __init__(self, at: _Optional[_Union[Progress, _Mapping]] = ..., length: _Optional[float] = ..., restored: bool = ...) -> None: ...

class Values(_message.Message):
    __slots__ = ["objective", "rows"]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    objective: float
    rows: Vector
    def __init__(self, objective: _Optional[float] = ..., rows: _Optional[_Union[Vector, _Mapping]] = ...) -> None: ...

class Vector(_message.Message):
    __slots__ = ["data", "offset", "size"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    OFFSET_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    offset: int
    size: int
    def __init__(self, data: _Optional[bytes] = ..., offset: _Optional[int] = ..., size: _Optional[int] = ...) -> None: ...

class Verdict(_message.Message):
    __slots__ = ["accepted", "agreement"]
    ACCEPTED_FIELD_NUMBER: _ClassVar[int]
    AGREEMENT_FIELD_NUMBER: _ClassVar[int]
    accepted: bool
    agreement: float
    def __init__(self, accepted: bool = ..., agreement: _Optional[float] = ...) -> None: ...
