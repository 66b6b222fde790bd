"""Serves mpccfw components from Python, through plugin.proto.

A component is a class with a `description`, a constructor that takes its
options by name, and a method for each call of its kind. A method is named after
its field of `Request`, takes that message, and returns a `Reply`.
"""

import os
import shutil
import sys
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc
import numpy as np
from numpy.typing import NDArray

import plugin_pb2 as pb

PROTOCOL_VERSION = 1
PARSERS: dict[str, Callable[[str], Any]] = {
    "float": float,
    "int": lambda text: int(float(text)),
    "bool": lambda text: text.lower() in ("true", "yes", "on", "1"),
}


def floats(vector: pb.Vector) -> NDArray[np.float64]:
    """Returns a read-only view of a vector."""
    return np.frombuffer(vector.data, "<f8")


def vector(values: NDArray[np.float64]) -> pb.Vector:
    return pb.Vector(data=np.asarray(values, "<f8").tobytes())


def indices(pattern: pb.Pattern) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Returns the column indices and row starts, as SciPy's CSR format has them."""
    return np.frombuffer(pattern.index, "<i4"), np.frombuffer(pattern.start or bytes(4), "<i4")


def create(components: tuple[Any, ...], request: pb.Create) -> Any:
    for component in components:
        d = component.description
        if (d.kind, d.name) == (request.kind, request.name):
            return component(**{o.name: PARSERS.get(o.type, str)(request.options.get(o.name, o.default)) for o in d.options})
    raise LookupError(f"the plugin serves no {request.kind} {request.name}")


def serve(*components: Any) -> None:
    """Serves until the host ends."""
    if os.environ.get("MPCC_PLUGIN") != "mpccfw":
        sys.exit(f"This is a plugin for mpccfw. Use it with --set {components[0].description.kind}.path={sys.argv[0]}")

    def describe(request: pb.Empty, context: Any) -> pb.Catalogue:
        return pb.Catalogue(components=[component.description for component in components])

    def run(requests: Iterator[pb.Request], context: Any) -> Iterator[pb.Reply]:
        instance = None
        for request in requests:
            call = str(request.WhichOneof("call"))
            try:
                if call == "create":
                    instance, reply = create(components, request.create), pb.Reply()
                else:
                    reply = getattr(instance, call)(getattr(request, call))
            except Exception:  # the host reports it, under the plugin's name
                reply = pb.Reply(error=traceback.format_exc().strip())
            yield reply

    handlers = {
        "Describe": grpc.unary_unary_rpc_method_handler(describe, pb.Empty.FromString, pb.Catalogue.SerializeToString),
        "Run": grpc.stream_stream_rpc_method_handler(run, pb.Request.FromString, pb.Reply.SerializeToString),
    }
    # Each live instance holds a thread.
    server = grpc.server(ThreadPoolExecutor(64), [grpc.method_handlers_generic_handler("mpccfw.v1.Plugin", handlers)],
                         options=[("grpc.max_receive_message_length", -1)])
    folder = os.environ["PLUGIN_UNIX_SOCKET_DIR"]
    socket = os.path.join(folder, "plugin")
    server.add_insecure_port(f"unix:{socket}")  # only the user can enter the folder
    server.start()
    print(f"1|{PROTOCOL_VERSION}|unix|{socket}|grpc", flush=True)
    sys.stdin.buffer.read()  # the host holds it open for as long as it lives
    sys.stdout.flush()
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)  # without waiting for a call that hangs
