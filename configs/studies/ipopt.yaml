# The default against Ipopt, which must be on the PATH, on models without pairs. Name other models after this file to run it on those.
problems: ["luksan:equations-*"]
time_limit: 75s
variants: {mpccfw: {}}
rivals: {ipopt: ipopt}
