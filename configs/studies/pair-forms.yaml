# The pairwise and summation forms of Benson, Shanno and Vanderbei, and the other treatments of pairs.
problems: ["luksan:pairs-*"]
preset: loqo
transport: linked
time_limit: 5s
variants:
  pairwise: {}
  summation: {interior.pairs: summation}
  scholtes: {interior.pairs: scholtes}
  two-sided: {interior.pairs: two-sided}
  penalty: {interior.pairs: penalty, interior.fix_nonstrict: false}
