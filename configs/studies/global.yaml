# How much the search of the pairs' sides finds. Name other models after this file to run it on those.
problems: [../../examples/models/tax.mod]
time_limit: 20s
variants:
  local: {auto.search: "", auto.cheap: 0}
  default: {}
  branch: {method: branch}
