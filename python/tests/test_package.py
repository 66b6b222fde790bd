"""What a solve cannot show. The script python.txtar runs these."""

import dataclasses
import os
import pathlib
import subprocess
import sys
import tempfile
import time
import typing
import unittest
from typing import Any

import grpc
import numpy as np
import scipy.sparse

import mpccfw_plugin as mp
from mpccfw_plugin import _calls, _codec, _peer, pb

EXAMPLES = pathlib.Path(__file__).parents[2] / "examples/python"


class Protocol(unittest.TestCase):
    def test_each_record_has_the_fields_of_its_message(self) -> None:
        arguments = {"ScalingState": {"problem"}}  # these are passed beside the record
        beside = {"PenaltyUpdate": {"weights"}}
        records = [name for name in mp.__all__ if dataclasses.is_dataclass(getattr(mp, name)) and hasattr(pb, name)]
        self.assertGreater(len(records), 30)
        for name in records:
            ours = set(typing.get_type_hints(getattr(mp, name))) - beside.get(name, set()) | arguments.get(name, set())
            self.assertEqual(ours, set(getattr(pb, name).DESCRIPTOR.fields_by_name), name)

    def test_each_kind_calls_what_the_protocol_has(self) -> None:
        kinds = [kind for kind in mp.Component.__subclasses__() if kind.__module__.startswith("mpccfw_plugin.")]
        served = {request for kind in [mp.Problem, *kinds] for request in kind._calls}
        of_a_job = {"report", "note", "open_component", "has", "tuned", "spell", "attempt", "measure", "better_branch",
                    "row_units", "natural"}
        self.assertEqual(served | of_a_job | {"create"}, {field.name for field in _calls.REQUEST.oneofs_by_name["call"].fields})

    def test_numbers_cross_bit_for_bit_and_none_is_not_empty(self) -> None:
        x = np.array([-0.0, np.nan, 5e-324, -np.inf, 1 / 3])
        sent = _codec.encode(mp.Answer("solved", x=x, duals=np.zeros(0)), pb.Answer).SerializeToString()
        got: Any = _codec.decode(mp.Answer, pb.Answer.FromString(sent))
        self.assertEqual((got.x.tobytes(), len(got.duals), got.proof), (x.tobytes(), 0, None))

    def test_work_leaves_out_the_transport_of_nested_calls(self) -> None:
        class Distant:
            def exchange(self, request: pb.Request) -> pb.Reply:
                time.sleep(0.01)
                return pb.Reply(mu=2, work_nanoseconds=1000)

        class Relay(mp.Barrier):
            def next(self, state: mp.BarrierState) -> float:
                return float(borrowed.next(state))

        peer = _peer.Peer(typing.cast(Any, None))
        borrowed = _calls.proxy_class(mp.Barrier)(_peer.Remote(peer, typing.cast(Any, Distant())))
        began = time.perf_counter_ns()
        reply = peer.handle(Relay(), pb.Request(barrier=pb.BarrierState()))
        self.assertEqual(reply.mu, 2)
        self.assertGreater(peer.transit, 9e6)
        self.assertTrue(1000 <= reply.work_nanoseconds <= time.perf_counter_ns() - began - peer.transit)

    def test_health(self) -> None:
        with tempfile.TemporaryDirectory(dir="/tmp") as folder:  # a socket's path must be short
            environment = os.environ | {"MPCC_PLUGIN": "mpccfw", "PLUGIN_UNIX_SOCKET_DIR": folder}
            with subprocess.Popen([sys.executable, EXAMPLES / "barrier.py"], env=environment, text=True,
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE) as plugin:
                assert plugin.stdout
                with grpc.insecure_channel("unix:" + plugin.stdout.readline().split("|")[3]) as channel:
                    check = channel.unary_unary("/grpc.health.v1.Health/Check")
                    self.assertEqual(check(b"\x0a\x06plugin"), b"\x08\x01")  # SERVING
                    with self.assertRaises(grpc.RpcError) as refusal:
                        check(b"\x0a\x05other")
                    self.assertEqual(refusal.exception.code(), grpc.StatusCode.NOT_FOUND)


class Patterns(unittest.TestCase):
    def test_against_dense_matrices(self) -> None:
        random = np.random.default_rng(1)
        for n, m in [(1, 0), (1, 1), (5, 3)]:
            g, w = (np.tril(random.normal(size=(k, k))) for k in (n, m))
            a = random.normal(size=(m, n)) * (random.random((m, n)) < 0.5)
            p = mp.KKTPattern(mp.Pattern.of(g), mp.Pattern.of(a), mp.Pattern.of(w))
            k = p.matrix(mp.KKT(p.g.values(scipy.sparse.coo_matrix(g)), p.jacobian.values(a), p.m.values(w)))
            np.testing.assert_array_equal(k.toarray(), np.block([[g + np.tril(g, -1).T, a.T], [a, -w - np.tril(w, -1).T]]))
