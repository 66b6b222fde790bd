# What you get with no config, spelt out. Copy it to start a config of your own.
method: auto
transport: linked
linsolve: {name: ldl}
merit: {name: filter}
barrier: {name: monotone}
steprule: {name: separate}
penalty: {name: dynamic}
subproblem: {name: newton}
