"""Arrays as the kernels see them: an address and a length.

A Numba array is seven words, all copied at each call, and each access tests for a negative index.
A span is two words and tests nothing. Under ``NUMBA_BOUNDSCHECK=1`` it checks every index.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model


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


@intrinsic
def _span(typing_context: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = context.make_array(array)(context, builder, arguments[0])
        return cgutils.make_anonymous_struct(builder, [given.data, given.nitems])

    return Span(array.dtype)(array), generate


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


span = cast(Callable[[Any], Any], _span)
"""View a contiguous one-dimensional array, which the caller keeps alive, as a span."""

prefetch = cast(Callable[[Any, int], None], _prefetch)
"""Start loading ``span[index]`` into the processor's cache. Any index is safe."""
