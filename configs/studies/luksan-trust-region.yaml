# Tables 6 to 8 of Lukšan and Vlček, "Interior Point Methods for Large-Scale Nonlinear
# Programming": line search against trust region. The paper's size is 1000.
problems: ["luksan:inequalities-*"]
problem.size: 100
transport: linked
time_limit: 5s
variants:
  line search: {preset: luksan-nlp, merit.name: auglag}
  trust region: {preset: luksan-trust-region}
vary:
  steprule.name: [individual, separate]
