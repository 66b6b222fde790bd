# What you get with no config, spelt out. Copy it to start a config of your own.
method: auto
transport: linked
scaling: {name: auto}
linsolve: {name: ldl}
merit: {name: filter}
barrier: {name: monotone}
steprule: {name: separate}
penalty: {name: dynamic}
subproblem: {name: newton}
pairs: {name: penalty}
hessian: {name: auto}
regularisation: {name: inertia}
stop: {name: kkt}
branching: {name: pseudo-cost}

# The attempts for each shape of problem, which are tried in turn until one has an answer.
auto:
  small_lcp: [lemke, lcp-path, lemke-other-units, semismooth, interior, other-units, enumerate]
  large_lcp: [lcp-path, semismooth, interior, other-units, lemke]
  mcp: [semismooth max_iterations=200, interior, path-search, semismooth-other-units max_iterations=200, soft, other-units]
  qp: [qp-path, qp-path-other-units, interior, other-units, soft]
  # The interior method comes first briefly, since another attempt may be quicker than its crawl, and again at length.
  nlp: [brief, brief-adaptive, soft max_iterations=1000, other-units max_iterations=500, interior, adaptive max_iterations=1000, moved]
  mpcc: [interior max_iterations=300, gradual-loose, gradual-wide, gradual-soft, relaxed max_iterations=600, soft max_iterations=600, other-units max_iterations=300, gradual-firm, moved max_iterations=600, interior]
  # These follow where the problem is small.
  small_nlp: [sqp max_iterations=300, moved-far max_iterations=500]
  small_mpcc: [auglag max_iterations=1000, moved-far-naturally max_iterations=300]
  # This comes first for an LCP, an NCP, an LP or a QP whose start has duals, since path following cannot use them.
  warm: [interior max_iterations=50]
  # This comes first for equations without an objective, if there are as many as variables, or more.
  square: [equations max_iterations=40]
  # These solve a problem again: if its start was stationary already, and for a better optimum of an MPCC.
  unmoved: [moved]
  opinions: [weak-penalty, wide-relaxation]
  # This searches the sides of an MPCC's pairs for a better optimum, or for any.
  search: brief-search

attempts:
  # Solves most problems of any shape, with a penalty on the pairs.
  interior: method=interior
  # These give way early to the next.
  brief: method=interior max_iterations=500 interior.crawl=80
  brief-adaptive: method=interior barrier=adaptive max_iterations=500 interior.crawl=40
  # Helps where a falling μ holds the iterates near the bounds too early.
  adaptive: method=interior barrier=adaptive
  # Keeps the Newton equations regular where equations are dependent, or leave the bounds no interior.
  soft: method=interior interior.softness=1
  # Neither the user's units nor the fitted ones are always the better.
  other-units: method=interior scaling=other
  # Leave a start that is symmetric, or that leads to a local minimum of the violation.
  moved: method=interior interior.jitter=0.5
  moved-far: method=interior interior.jitter=2
  moved-far-naturally: method=interior scaling=natural interior.jitter=2

  # A bound on each product serves where the penalised problem is unbounded, or has minima with open pairs.
  relaxed: method=interior pairs=scholtes barrier.power=1
  # Models of impacts and friction need a slow path from a wide relaxation, with soft equations: loose ones are quicker, and firm ones surer.
  gradual-loose: method=interior pairs=scholtes barrier.power=1 interior.bndpush=0.5 interior.initial_mu=10 interior.softness=0.1 interior.soft_lag=100 max_iterations=1000
  gradual-wide: method=interior pairs=scholtes barrier.power=1 interior.bndpush=0.5 interior.initial_mu=100 interior.softness=0.1 interior.soft_lag=1000 max_iterations=1000
  gradual-soft: method=interior pairs=scholtes barrier.power=1 interior.bndpush=0.5 interior.initial_mu=1 interior.softness=1 interior.soft_lag=100 max_iterations=1600
  gradual-firm: method=interior pairs=scholtes barrier.power=1 interior.bndpush=0.5 interior.initial_mu=10 interior.softness=0.01 max_iterations=1500
  # Let the objective choose the sides of the pairs before they close. A weight for each pair finds better optima on small models, and crawls on large ones whose pairs are coupled.
  weak-penalty: method=interior penalty=individual penalty.initial=0.01
  wide-relaxation: method=interior pairs=scholtes interior.initial_mu=1 penalty.relaxation=1000
  # Proves the optimum of a small model with linear rows, and elsewhere looks at a few other branches.
  brief-search: method=branch qp=simplex branch.first= branch.integers=false branch.proof_work=1.5e7 branch.search_work=1.5e6 branch.starts=1
  # These test whether some of an infeasible model's rows and bounds can hold; the second if all rows are linear.
  conflict-test: method=interior max_iterations=200
  conflict-proof: method=branch qp=simplex branch.first= branch.proof_work=1e7

  # Has no barrier to push small values away from their bounds, and no multipliers to converge.
  equations: method=gauss-newton

  # These need no interior at all, but are slow on large problems.
  sqp: method=sqp
  auglag: method=auglag

  # Takes the fewest iterations on an LP or a convex QP, and proves that one has no optimum.
  qp-path: method=qp qp=interior
  qp-path-other-units: method=qp qp=interior scaling=other
  # Is exact, and quickest on a small LCP.
  lemke: method=lcp lcp=lemke
  lemke-other-units: method=lcp lcp=lemke scaling=other
  # Takes about ten factorisations on a monotone LCP of any size.
  lcp-path: method=lcp lcp=interior
  # Takes one linear solve an iteration, and needs no monotonicity.
  semismooth: method=semismooth
  semismooth-other-units: method=semismooth scaling=other
  # Solves an LCP an iteration, and stalls less often.
  path-search: method=path
  # Ends with a solution or a proof, in exponential time at worst.
  enumerate: method=enumerate
