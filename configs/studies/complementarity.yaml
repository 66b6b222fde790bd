# Every solver of complementarity problems. Name other models after this file to run it on those.
problems: [[../../examples/models/M.mtx, ../../examples/models/q.mtx]]
time_limit: 2s
variants:
  default: {}
  lcp-lemke: {method: lcp, lcp: lemke}
  lcp-murty: {method: lcp, lcp: murty}
  lcp-cottle-dantzig: {method: lcp, lcp: cottle-dantzig}
  lcp-van-de-panne: {method: lcp, lcp: van-de-panne}
  lcp-jacobi: {method: lcp, lcp: jacobi}
  lcp-psor: {method: lcp, lcp: psor}
  lcp-interior: {method: lcp, lcp: interior}
  josephy: {method: josephy}
  path: {method: path}
  semismooth: {method: semismooth}
  smoothing: {method: smoothing}
  nesqp: {method: nesqp}
  enumerate: {method: enumerate}
  interior: {method: interior}
  projection: {method: projection}
  extragradient: {method: extragradient}
  hyperplane: {method: hyperplane}
  cone-newton: {method: cone-newton}
