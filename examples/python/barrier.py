#!/usr/bin/python3
"""A barrier rule: mpccfw solve MODEL --set barrier.path=examples/python/barrier.py"""

import numpy as np

import plugin_pb2 as pb
from mpccfw_plugin import floats, serve


class Geometric:
    description = pb.Description(
        kind="barrier", name="geometric", summary="lowers mu by a fixed factor once its barrier problem is solved",
        options=[pb.Option(name="damping", type="float", default="0.1", range="(0,1)", help="the factor that lowers mu")])

    def __init__(self, damping: float) -> None:
        self.damping = damping

    def barrier(self, state: pb.BarrierState) -> pb.Reply:
        off_centre = np.abs(floats(state.s) * floats(state.z) - state.mu).max(initial=0) / state.product_scale
        if state.stalled or max(state.feasibility, state.optimality, off_centre) <= 10 * state.mu:
            return pb.Reply(mu=max(self.damping * state.mu, state.floor))
        return pb.Reply(mu=state.mu)


if __name__ == "__main__":
    serve(Geometric)
