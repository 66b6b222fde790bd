g3 1 1 0	# an LCP: a loaded string over a floor, at three nodes
 3 3 0 0 0	# variables, rows, objectives, ranges, equations
 0 0 3 0 0 0	# nonlinear rows, objectives; pairs
 0 0
 0 0 0	# nonlinear variables in rows, objectives, both
 0 0 0 1
 0 0 0 0 0
 7 0	# entries of the Jacobian, of the gradient
 0 0
 0 0 0 0 0
C0	# the floor's force at each node, less the string's tension
n-2
C1
n3
C2
n-1
r	# the floor pushes only where the gap is closed
5 1 1
5 1 2
5 1 3
b
2 0
2 0
2 0
k2
2
5
J0 2
0 2
1 -1
J1 3
0 -1
1 2
2 -1
J2 2
1 -1
2 2
