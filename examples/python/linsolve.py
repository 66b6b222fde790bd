#!/usr/bin/python3
"""A linear solver: mpccfw solve MODEL --set linsolve.path=examples/python/linsolve.py"""

from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

import plugin_pb2 as pb
from mpccfw_plugin import floats, indices, serve, vector


def matrix(pattern: pb.Pattern, values: pb.Vector, columns: int) -> Any:
    index, start = indices(pattern)
    return scipy.sparse.csr_matrix((floats(values), index, start), shape=(len(start) - 1, columns))


def symmetric(pattern: pb.Pattern, values: pb.Vector) -> Any:
    lower = matrix(pattern, values, pattern.cols)
    return lower + scipy.sparse.tril(lower, -1).T


class SuperLU:
    """LU gives no inertia, so the caller tests the curvature of each step instead."""

    description = pb.Description(
        kind="linsolve", name="superlu", summary="SciPy's sparse LU factorisation",
        options=[pb.Option(name="ordering", type="string", default="COLAMD", choices=["COLAMD", "MMD_AT_PLUS_A"],
                           help="the fill-reducing ordering")])

    def __init__(self, ordering: str) -> None:
        self.ordering = ordering

    def analyse(self, pattern: pb.KKTPattern) -> pb.Reply:
        self.pattern = pattern
        return pb.Reply()

    def factor(self, values: pb.KKT) -> pb.Reply:
        p = self.pattern
        a = matrix(p.jacobian, values.jacobian, p.g.cols)
        self.k = scipy.sparse.bmat([[symmetric(p.g, values.g), a.T], [a, -symmetric(p.m, values.m)]], "csc")
        try:
            self.lu = scipy.sparse.linalg.splu(self.k, self.ordering)
        except RuntimeError:  # SciPy's word for a singular matrix
            return pb.Reply(factorisation=pb.Factorisation(singular=True))
        return pb.Reply()

    def solve(self, request: pb.Solve) -> pb.Reply:
        rhs = floats(request.rhs)
        x = self.lu.solve(rhs)
        x += self.lu.solve(rhs - self.k @ x)
        return pb.Reply(solution=pb.Solution(solution=vector(x), failed=not np.isfinite(x).all()))


if __name__ == "__main__":
    serve(SuperLU)
