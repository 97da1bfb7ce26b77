"""Frozen dataclasses to JSON and back, guided by their type hints.

An entry is named after its field, so a new field is saved with no change here. One that is
missing from a file takes its default, which keeps older files readable.
"""

import base64
import binascii
from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from ..model import Floats, Points
from .jsontree import Json, Node, pair

Record = TypeVar("Record")


def record_to_json(record: Any, always: int | None = None) -> Json:
    """Fields after the first `always` are left out while they have their defaults."""
    hints = get_type_hints(type(record))
    return {
        f.name: _encoded(getattr(record, f.name), hints[f.name])
        for place, f in enumerate(fields(record))
        if always is None or place < always or not _is_default(getattr(record, f.name), f.default)
    }


def _is_default(value: object, default: object) -> bool:
    return not isinstance(value, np.ndarray) and value == default


def record_from_json(kind: type[Record], node: Node, *, besides: tuple[str, ...] = ()) -> Record:
    """`besides` names the entries that the caller reads."""
    assert is_dataclass(kind)
    hints = get_type_hints(kind)
    entries = node.only(*besides, *(f.name for f in fields(kind))).entries()
    values = {}
    for field in fields(kind):
        if field.default is MISSING and field.default_factory is MISSING:
            values[field.name] = _decoded(node[field.name], hints[field.name])
        elif field.name in entries:
            values[field.name] = _decoded(entries[field.name], hints[field.name])
    with node.blamed():
        return kind(**values)


def _without_none(hint: Any) -> Any:
    if get_origin(hint) not in (Union, UnionType):
        return hint
    (other,) = set(get_args(hint)) - {NoneType}
    return other


def _encoded(value: Any, hint: Any) -> Any:
    if value is None:
        return None
    hint = _without_none(hint)
    if hint in (bool, int, float, str):
        return hint(value)
    if hint is complex:
        return pair(value)
    if hint is bytes:
        return base64.b64encode(value).decode()
    if hint == Points:
        return np.column_stack([value.real, value.imag]).tolist()
    if hint == Floats:
        return value.tolist()
    if is_dataclass(hint):
        return record_to_json(value)
    ordered = sorted(value) if get_origin(hint) is frozenset else value
    return [_encoded(item, get_args(hint)[0]) for item in ordered]


def _decoded(node: Node, hint: Any) -> Any:
    given = _without_none(hint)
    if node.value is None and given is not hint:
        return None
    readers: dict[Any, Callable[[], object]] = {
        bool: node.flag,
        int: node.integer,
        float: node.number,
        str: node.text,
        complex: node.point,
        bytes: lambda: _unpacked(node),
        Points: lambda: node.array(2),
        Floats: node.array,
    }
    if given in readers:
        return readers[given]()
    if isinstance(given, type):
        return record_from_json(given, node)
    inner = get_args(given)
    count = len(inner) if len(inner) > 1 and inner[-1] is not Ellipsis else None
    return get_origin(given)(_decoded(item, inner[0]) for item in node.items(count))


def _unpacked(node: Node) -> bytes:
    try:
        return base64.b64decode(node.text().encode(), validate=True)
    except binascii.Error:
        raise node.error("The data is damaged: it is not Base64.") from None
