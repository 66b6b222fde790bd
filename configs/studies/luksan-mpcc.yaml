# The table of Lukšan, Matonoha and Vlček, "Interior-Point Method for Nonlinear Programming
# with Complementarity Constraints", and their two choices of N. The table is tables/runs.csv.
problems: ["luksan:pairs-*"]
preset: luksan-mpcc
transport: linked
time_limit: 5s
vary:
  linsolve.n: [m, diagonal]
