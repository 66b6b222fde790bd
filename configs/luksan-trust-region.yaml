# The trust-region variant of Lukšan and Vlček, "Interior Point Methods for
# Large-Scale Nonlinear Programming". docs/papers.md lists our departures.
method: interior
transport: process
interior:
  hessian: differences
  initial_mu: 1
  bndpush: 0.1
  initial_multiplier: 0.1
  estimate_multipliers: false
linsolve: {name: pcg1}
subproblem: {name: trust-region}
merit: {name: auglag, remedy: sigma}
barrier: {name: vanderbei-shanno}
steprule: {name: separate, tied: true, limit_x: false}
