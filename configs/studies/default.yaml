# The default alone. Name other models after this file to run it on those.
problems: ["luksan:pairs-*"]
time_limit: 20s
