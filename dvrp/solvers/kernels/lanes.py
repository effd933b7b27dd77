"""Sixteen numbers at once, in the processor's vector registers.

LLVM vectorises long loops by itself, but not a loop over a dozen vehicles or stops. In a kernel,
the functions here are vector instructions on any processor. The NumPy in each says what it does.
Lanes can be compared with `<` and `>`. Floats also have `+`, `-` and `*`, and integers `&` and `|`.
On the right of an operator, a number of the lanes' type stands for sixteen copies of itself.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba.core import types
from numba.core.types.misc import VarArg
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

LANES = 16
Lanes = Any
F = TypeVar("F", bound=Callable[..., Any])


def aligned_zeros(rows: int, columns: int, dtype: DTypeLike) -> NDArray[Any]:
    """An array that begins on a cache line, as a vector that straddles two is slow to move."""
    size = rows * columns * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    return raw[-raw.ctypes.data % 64 :][:size].view(dtype).reshape(rows, columns)


class _LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(manager[kind.dtype].get_value_type(), LANES))


def _compiled_as(result: Callable[..., Any], emit: Callable[..., Any]) -> Callable[[F], F]:
    """`result` gives the type from the arguments' types, and `emit` the LLVM code."""

    def register(function: F) -> F:
        first = types.Array if function.__name__ in ("load", "store") else _LanesType

        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            if first is types.Array:
                array = context.make_array(signature.args[0])(context, builder, values[0])
                start = builder.gep(array.data, [values[1]])
                lanes = ir.VectorType(start.type.pointee, LANES)
                values = builder.bitcast(start, lanes.as_pointer()), *values[2:]
            return emit(builder, signature.args[0].dtype, *values)

        type_callable(function)(lambda _: result)
        lower_builtin(function, first, VarArg(types.Any))(lower)
        return function

    return register


def _spread(builder: Any, value: Any) -> Any:
    if isinstance(value.type, ir.VectorType):
        return value
    first = builder.insert_element(ir.VectorType(value.type, LANES)(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _is_less(builder: Any, dtype: Any, one: Any, other: Any) -> Any:
    if isinstance(dtype, types.Float):
        return builder.fcmp_ordered("<", one, _spread(builder, other))
    compare = builder.icmp_signed if dtype.signed else builder.icmp_unsigned
    return compare("<", one, _spread(builder, other))


def _count(builder: Any, _: Any, flags: Any) -> Any:
    return builder.zext(builder.ctpop(builder.bitcast(flags, ir.IntType(LANES))), ir.IntType(64))


@_compiled_as(lambda array, start: _LanesType(array.dtype), lambda b, _, at: b.load(at, align=1))
def load(array: NDArray[Any], start: int) -> Lanes:
    """The caller pads the array, which must be contiguous, so that all the lanes lie inside it."""
    return array[start : start + LANES].copy()


@_compiled_as(
    lambda array, start, lanes: types.void,
    lambda b, _, at, lanes: b.store(_spread(b, lanes), at, align=1) and None,
)
def store(array: NDArray[Any], start: int, lanes: Lanes) -> None:
    array[start : start + LANES] = lanes


@_compiled_as(
    lambda lanes: _LanesType(types.uint32),
    lambda b, _, lanes: b.bitcast(lanes, ir.VectorType(ir.IntType(32), LANES)),
)
def bits_of(lanes: Lanes) -> Lanes:
    """Of 32-bit floats."""
    return lanes.view(np.uint32)


@_compiled_as(
    lambda flags, chosen, other: other,
    lambda b, _, flags, chosen, other: b.select(flags, _spread(b, chosen), other),
)
def where(flags: Lanes, chosen: Lanes, other: Lanes) -> Lanes:
    return np.where(flags, chosen, other)


@_compiled_as(
    lambda one, other: one,
    lambda b, dtype, one, other: b.select(_is_less(b, dtype, one, other), one, other),
)
def minimum(one: Lanes, other: Lanes) -> Lanes:
    return np.minimum(one, other)


@_compiled_as(lambda flags: types.int64, _count)
def count_true(flags: Lanes) -> int:
    return int(flags.sum())


def _add_operator(operation: Any, emit: Callable[..., Any], gives: Any = None) -> None:
    def result(one: Any, other: Any) -> Any:
        is_ours = isinstance(one, _LanesType) and other in (one, one.dtype)
        return _LanesType(gives or one.dtype) if is_ours else None

    _compiled_as(result, emit)(operation)


_add_operator(operator.add, lambda b, _, one, other: b.fadd(one, _spread(b, other)))
_add_operator(operator.sub, lambda b, _, one, other: b.fsub(one, _spread(b, other)))
_add_operator(operator.mul, lambda b, _, one, other: b.fmul(one, _spread(b, other)))
_add_operator(operator.and_, lambda b, _, one, other: b.and_(one, _spread(b, other)))
_add_operator(operator.or_, lambda b, _, one, other: b.or_(one, _spread(b, other)))
_add_operator(
    operator.gt,
    lambda b, dtype, one, other: _is_less(b, dtype, _spread(b, other), one),
    types.boolean,
)
_add_operator(operator.lt, _is_less, types.boolean)
