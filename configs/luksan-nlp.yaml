# Lukšan and Vlček, "Interior Point Methods for Large-Scale Nonlinear Programming":
# the first step is taken (F), strategy 1, first-type preconditioner.
# docs/papers.md lists our departures.
method: interior
transport: process
interior:
  hessian: differences
  inactive_threshold: 0.1
  initial_mu: 1
  bndpush: 0.1
  initial_multiplier: 0.1
  estimate_multipliers: false
linsolve: {name: pcg1}
subproblem: {name: newton, convexify: false}
merit: {name: none, remedy: restart}
barrier: {name: vanderbei-shanno}
steprule: {name: individual, tied: true, max_step: 1000}
