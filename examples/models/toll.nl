g3 1 1 0	# the toll that earns most, when ten drivers each take the cheapest of three routes
 5 4 1 0 1	# variables, rows, objectives, ranges, equations
 0 1 3 0 0 0	# nonlinear rows, objectives; pairs
 0 0
 0 2 0	# nonlinear variables in rows, objectives, both
 0 0 0 1
 0 0 0 0 0
 9 2	# entries of the Jacobian, of the gradient
 0 0
 0 0 0 0 0
C0	# highway_cost: 1 + highway/2 + toll - cheapest
n1
C1	# road_cost: 4 + road - cheapest
n4
C2	# ferry_cost: 12 - cheapest
n12
C3	# demand
n0
O0 1	# maximise toll * highway
o2
v0
v1
x2
0 1
1 1
r	# a route is used only if it is among the cheapest
5 1 2
5 1 3
5 1 4
4 10
b
2 0
2 0
2 0
2 0
3
k4
1
3
5
6
J0 3
0 1
1 0.5
4 -1
J1 2
2 1
4 -1
J2 1
4 -1
J3 3
1 1
2 1
3 1
G0 2
0 0
1 0
