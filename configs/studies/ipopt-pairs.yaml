# The same on models with pairs, which Ipopt gets in two ways. It must not relax the bounds, since a product of a pair's sides could then be negative.
problems: ["luksan:pairs-*"]
time_limit: 10s
variants: {mpccfw: {}}
rivals:
  ipopt-penalty: {command: ipopt bound_relax_factor=0, pairs: penalty}
  ipopt-scholtes: {command: ipopt bound_relax_factor=0, pairs: scholtes}
