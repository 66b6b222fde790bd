"""Converts between the messages of plugin.proto and Python's values, as type hints direct.

A dataclass stands for the message whose fields have the same names.
"""

import dataclasses
import functools
import operator
import types
import typing
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from .arrays import Flags, Indices, Pattern, Vector


class Lender(Protocol):
    def lend(self, instance: Any) -> int: ...
    def borrow(self, interface: type, loan: int) -> Any: ...


class Codec(NamedTuple):
    encode: Callable[[Any, Lender | None], Any]  # gives what the constructor of a message takes for the field
    decode: Callable[[Any, Lender | None], Any]


def plain(encode: Callable[[Any], Any], decode: Callable[[Any], Any] = lambda value: value) -> Codec:
    return Codec(lambda value, _: encode(value), lambda value, _: decode(value))


def text(value: Any) -> str:
    """Makes a string fit for protobuf, which refuses the surrogates that stand for bytes in a file's name."""
    return str(value).encode(errors="replace").decode()


def encode_vector(values: Any) -> dict[str, bytes]:
    if values is None:  # which NumPy would take for NaN
        raise TypeError("None is no vector")
    return {"data": np.asarray(values, "<f8").tobytes()}


def encode_pattern(p: Pattern) -> dict[str, Any]:
    return {"cols": operator.index(p.cols), "start": np.asarray(p.start, "<i4").tobytes(), "index": np.asarray(p.index, "<i4").tobytes()}


def decode_pattern(p: Any) -> Pattern:
    return Pattern(p.cols, np.frombuffer(p.start or bytes(4), "<i4").astype(np.int32), np.frombuffer(p.index, "<i4").astype(np.int32))


PLAIN: dict[Any, Codec] = {
    float: plain(float), int: plain(operator.index), bool: plain(bool), str: plain(text),
    list[str]: plain(lambda texts: [text(t) for t in texts], list),
    Vector: plain(encode_vector, lambda v: np.frombuffer(v.data, "<f8").astype(np.float64)),
    Indices: plain(lambda v: np.asarray(v, np.int32).tolist(), lambda v: np.array(v, np.int32)),
    Flags: plain(lambda v: np.asarray(v, np.bool_).tolist(), lambda v: np.array(v, np.bool_)),
    Pattern: plain(encode_pattern, decode_pattern),
}


class Field:
    """A field of a message. If its hint allows None, that stands for its absence."""

    def __init__(self, name: str, hint: Any, message: Any) -> None:
        choices = typing.get_args(hint) if typing.get_origin(hint) in (typing.Union, types.UnionType) else (hint,)
        self.name, self.optional = name, type(None) in choices
        self.codec = codec(choices[0], message.fields_by_name[name].message_type)

    def encode(self, value: Any, lender: Lender | None) -> Any:
        return None if value is None and self.optional else self.codec.encode(value, lender)

    def read(self, message: Any, lender: Lender | None) -> Any:
        return None if self.optional and not message.HasField(self.name) else self.codec.decode(getattr(message, self.name), lender)


@functools.cache
def codec(hint: Any, message: Any) -> Codec:
    """Returns the codec of a type, for the descriptor of a message; that is None for a number or a text."""
    if hint in PLAIN:
        return PLAIN[hint]
    if typing.get_origin(hint) is typing.Literal:
        return PLAIN[str]
    if typing.get_origin(hint) is list:
        each = codec(typing.get_args(hint)[0], message)
        return Codec(lambda items, by: [each.encode(v, by) for v in items], lambda items, by: [each.decode(v, by) for v in items])
    return record(hint, message) if dataclasses.is_dataclass(hint) else loan(hint, wrapped=message is not None)


def record(cls: Any, message: Any) -> Codec:
    fields = [Field(name, hint, message) for name, hint in typing.get_type_hints(cls).items() if name in message.fields_by_name]

    def encode(value: Any, lender: Lender | None) -> dict[str, Any]:
        if not isinstance(value, cls):
            raise TypeError(f"{type(value).__name__} is no {cls.__name__}")
        return {field.name: field.encode(getattr(value, field.name), lender) for field in fields}

    return Codec(encode, lambda value, lender: cls(**{field.name: field.read(value, lender) for field in fields}))


def loan(interface: type, wrapped: bool) -> Codec:
    """A loan travels as its id, which is bare or wrapped in the message Lent."""
    def encode(instance: Any, lender: Any) -> Any:
        if not isinstance(instance, interface):
            raise TypeError(f"{type(instance).__name__} is no {interface.__name__}")
        return {"id": lender.lend(instance)} if wrapped else lender.lend(instance)

    def decode(lent: Any, lender: Any) -> Any:
        return lender.borrow(interface, lent.id if wrapped else lent)

    return Codec(encode, decode)


def encode(value: Any, message: Any) -> Any:
    """Returns a dataclass that lends nothing as a message of the given class."""
    return message(**codec(value.__class__, message.DESCRIPTOR).encode(value, None))


T = typing.TypeVar("T")


def decode(cls: type[T], message: Any) -> T:
    return typing.cast(T, codec(typing.cast(Any, cls), message.DESCRIPTOR).decode(message, None))
