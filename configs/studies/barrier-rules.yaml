# Vanderbei–Shanno against Argáez–Tapia, in the algorithm of Lukšan and Vlček.
problems: ["luksan:inequalities-*"]
preset: luksan-nlp
transport: linked
time_limit: 5s
vary:
  barrier.name: [vanderbei-shanno, argaez-tapia]
  merit.name: [none, auglag]
