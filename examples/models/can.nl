g3 1 1 0	# the can of volume 1 with the least surface
 2 1 1 0 1	# variables, rows, objectives, ranges, equations
 1 1 0 0 0 0	# nonlinear rows, objectives; pairs
 0 0
 2 2 2	# nonlinear variables in rows, objectives, both
 0 0 0 1
 0 0 0 0 0
 2 2	# entries of the Jacobian, of the gradient
 0 0
 0 0 0 0 0
C0	# volume: pi * radius^2 * height
o2
o2
n3.141592653589793
o5
v0
n2
v1
O0 0	# minimise 2 pi * radius * (radius + height)
o2
o2
n6.283185307179586
v0
o0
v0
v1
x2
0 1
1 1
r
4 1
b
2 0
2 0
k1
1
J0 2
0 0
1 0
G0 2
0 0
1 0
