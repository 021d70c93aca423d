"""Arrays as the kernels see them: an address and a length.

A Numba array is seven words, all copied at each call, and each access tests for a negative index.
A *span* is two words and tests nothing. Under ``NUMBA_BOUNDSCHECK=1`` it checks every index.
A *bundle* is a table of named spans, which Python and the kernels pass around as one address.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.cpython.unsafe import numbers
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)


class Span(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Span({dtype})")


@register_model(Span)
class _SpanModel(models.StructModel):
    def __init__(self, manager: Any, span_type: Span) -> None:
        members = [("data", types.CPointer(span_type.dtype)), ("length", types.intp)]
        super().__init__(manager, span_type, members)


@infer_global(operator.getitem)
@infer_global(operator.setitem)
@infer_global(len)
class _Typing(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        held = arguments[0]
        if not isinstance(held, Span):
            return None
        if len(arguments) == 1:
            return types.intp(held)
        if len(arguments) == 2:
            return held.dtype(held, types.intp)
        return types.void(held, types.intp, held.dtype)


def _address(context: Any, builder: Any, arguments: Any) -> Any:
    data, length = (builder.extract_value(arguments[0], field) for field in (0, 1))
    if context.enable_boundscheck:
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", arguments[1], length)):
            context.call_conv.return_user_exc(builder, IndexError, ("index is outside its span",))
    return builder.gep(data, [arguments[1]])


@lower_builtin(operator.getitem, Span, types.intp)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, arguments)
    return context.unpack_value(builder, signature.return_type, address)


@lower_builtin(operator.setitem, Span, types.intp, types.Any)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _address(context, builder, arguments)
    context.pack_value(builder, signature.args[2], arguments[2], address)
    return context.get_dummy_value()


@lower_builtin(len, Span)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


class Bundle(types.Type):
    def __init__(self, name: str, members: Mapping[str, Any]) -> None:
        self.members = members
        super().__init__(name)


register_model(Bundle)(models.OpaqueModel)


@infer_getattr
class _Members(AttributeTemplate):
    key = Bundle

    def generic_resolve(self, bundle: Bundle, name: str) -> Any:  # type: ignore[override]
        return bundle.members.get(name)


@lower_getattr_generic(Bundle)
def _member(context: Any, builder: Any, bundle: Bundle, table: Any, name: str) -> Any:
    member, row = bundle.members[name], list(bundle.members).index(name)

    def load(column: int, kind: Any) -> Any:
        cells = builder.bitcast(table, ir.IntType(64).as_pointer())
        cell = builder.gep(cells, [cgutils.intp_t(2 * row + column)])
        value = builder.load(builder.bitcast(cell, context.get_value_type(kind).as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if not isinstance(member, Span):
        return load(0, member)
    parts = [load(0, types.CPointer(member.dtype)), load(1, types.intp)]
    return cgutils.make_anonymous_struct(builder, parts)


class Address(int):
    """Where a bundle lies. It keeps the table and the arrays alive."""

    held: Any


def bundled(arrays: Sequence[Any]) -> Address:
    """Make a bundle of contiguous one-dimensional arrays."""
    table = np.array([(array.ctypes.data, len(array)) for array in arrays], np.uint64)
    address = Address(table.ctypes.data)
    address.held = table, arrays
    return address


def opener(name: str, dtypes: Mapping[str, Any], single: str = "") -> Callable[[int], Any]:
    """Return the function by which kernels open a bundle of such arrays.

    The array named ``single`` has one record, and is opened as that record.
    """
    items = {key: numba.from_dtype(np.dtype(dtype)) for key, dtype in dtypes.items()}
    bundle = Bundle(name, {key: x if key == single else Span(x) for key, x in items.items()})

    @intrinsic
    def open_bundle(typing_context: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], cgutils.voidptr_t)

        return bundle(types.int64), generate

    return cast(Callable[[int], Any], open_bundle)


@intrinsic
def _prefetch(typing_context: Any, held: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        item = builder.gep(builder.extract_value(arguments[0], 0), [arguments[1]])
        address, word = builder.bitcast(item, cgutils.voidptr_t), ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        hint = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(hint, [address, word(0), word(3), word(1)])  # a read of data, to be kept
        return context.get_dummy_value()

    return types.void(held, types.intp), generate


prefetch = cast(Callable[[Any, int], None], _prefetch)
"""Start loading ``span[index]`` into the processor's cache. Any index is safe."""

leading_zeros = cast(Callable[[int], int], numbers.leading_zeros)
trailing_zeros = cast(Callable[[int], int], numbers.trailing_zeros)
