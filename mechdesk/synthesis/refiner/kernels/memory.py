"""A numba type for the records in `layout`: a bare pointer whose shape is known when compiling.

numba's own records rebuild an array at every access, allow negative indices and may alias each
other. That doubles the compile time and keeps every loop from being vectorised. Indices here
are unchecked and must not be negative. Each row of a two-dimensional complex table is stored as
its real parts and then its imaginary parts, which suits vector instructions.
"""

import math
import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import from_dtype
from numba.core import cgutils, types
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
)
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from . import layout

_BYTES = ir.IntType(8).as_pointer()


class Block(types.Type):  # type: ignore[misc]
    """A record, or a table of `shape`. Blocks under different names never overlap."""

    def __init__(self, name: str, dtype: np.dtype[Any], shape: tuple[int, ...] = ()) -> None:
        self.label, self.item, self.shape = name, dtype, shape
        super().__init__(f"{name}{len(shape)}")

    def part(self, label: str, dtype: np.dtype[Any], shape: tuple[int, ...]) -> Any:
        return Block(label, dtype, shape) if shape or dtype.names else from_dtype(dtype)

    def field(self, name: str) -> tuple[Any, int]:
        assert self.item.fields is not None
        dtype, offset = self.item.fields[name][:2]
        return self.part(f"{self.label}.{name}", dtype.base, dtype.shape), offset

    def element(self, index: Any) -> Any:
        used = len(index) if isinstance(index, types.BaseTuple) else 1
        return self.part(self.label, self.item, self.shape[used:])


@register_model(Block)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, block: Block) -> None:
        super().__init__(manager, block, _BYTES)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Block

    def generic_resolve(self, block: Block, name: str) -> Any:
        return block.field(name)[0]


@infer_global(operator.getitem)
class _Get(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        return args[0].element(args[1])(*args) if isinstance(args[0], Block) else None


@infer_global(operator.setitem)
class _Set(AbstractTemplate):  # type: ignore[misc]
    def generic(self, args: Any, _: Any) -> Any:
        if isinstance(args[0], Block):
            return types.none(args[0], args[1], args[0].element(args[1]))
        return None


def _access(
    context: Any, builder: Any, label: str, kind: Any, address: Any, value: Any = None
) -> Any:
    """Load from an address or store to it, telling LLVM which field that touches."""
    if isinstance(kind, Block):
        return address
    module, zero = builder.module, ir.IntType(64)(0)
    node = module.add_metadata([label, module.add_metadata(["mechdesk"]), zero])
    pointer = builder.bitcast(address, context.get_value_type(kind).as_pointer())
    access = builder.load(pointer) if value is None else builder.store(value, pointer)
    access.set_metadata("tbaa", module.add_metadata([node, node, zero]))
    return access


def _element(context: Any, builder: Any, signature: Any, args: Any, value: Any = None) -> Any:
    """Load an element of a table, or store `value` in it."""
    block, index = signature.args[:2]
    kind, pairs = block.element(index), [(args[1], index)]
    if isinstance(index, types.BaseTuple):
        pairs = list(zip(cgutils.unpack_tuple(builder, args[1]), index, strict=True))
    strides = [
        block.item.itemsize * math.prod(block.shape[axis + 1 :]) for axis in range(len(pairs))
    ]
    split = block.item.kind == "c" and len(block.shape) == 2
    if split:
        strides[1] //= 2
    address = args[0]
    for stride, (position, given) in zip(strides, pairs, strict=True):
        rows = builder.bitcast(address, ir.ArrayType(ir.IntType(8), stride).as_pointer())
        position = context.cast(builder, position, given, types.intp)
        address = builder.bitcast(builder.gep(rows, [position], inbounds=True), _BYTES)
    if not split:
        return _access(context, builder, block.label, kind, address, value)
    number = context.get_constant_undef(kind)
    for part in range(2):
        start = builder.gep(address, [ir.IntType(64)(part * 8 * block.shape[1])], inbounds=True)
        stored = None if value is None else builder.extract_value(value, part)
        loaded = _access(context, builder, f"{block.label}.{part}", types.float64, start, stored)
        if value is None:
            number = builder.insert_value(number, loaded, part)
    return number


@lower_builtin(operator.getitem, Block, types.Any)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return _element(context, builder, signature, args)


@lower_builtin(operator.setitem, Block, types.Any, types.Any)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    _element(context, builder, signature, args, args[2])
    return context.get_dummy_value()


@lower_getattr_generic(Block)  # type: ignore[untyped-decorator]
def _get_field(context: Any, builder: Any, block: Block, pointer: Any, name: str) -> Any:
    kind, offset = block.field(name)
    address = builder.gep(pointer, [ir.IntType(64)(offset)], inbounds=True)
    return _access(context, builder, f"{block.label}.{name}", kind, address)


@lower_setattr_generic(Block)  # type: ignore[untyped-decorator]
def _set_field(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    block, given = signature.args
    kind, offset = block.field(name)
    address = builder.gep(args[0], [ir.IntType(64)(offset)], inbounds=True)
    value = context.cast(builder, args[1], given, kind)
    _access(context, builder, f"{block.label}.{name}", kind, address, value)


def _viewer(block: Block) -> Any:
    def typed(_: Any, array: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return context.make_array(array)(context, builder, args[0]).data

        return block(array), emit

    return intrinsic(typed)


as_task = _viewer(Block("task", layout.TASK))
"""In a kernel, the task held in an array of bytes."""
as_work = _viewer(Block("work", layout.WORK))
