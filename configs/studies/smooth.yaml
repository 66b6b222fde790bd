# Ways to solve a model without pairs. Name other models after this file to run it on those.
problems: ["luksan:equations-*"]
time_limit: 2s
variants:
  default: {}
  interior: {method: interior}
  bfgs: {hessian: bfgs}
  sr1: {hessian: sr1}
  qmr: {linsolve: qmr}
  lsqr: {linsolve: lsqr}
  sqp: {method: sqp}
