"""Vectors of unsigned integers for Numba, so that no kernel hangs on the auto-vectoriser.

These are LLVM's portable vectors, which it maps to AVX-512, AVX2, NEON or plain registers.
Operators act lane by lane and wrap around, an integer operand stands for that value in every lane,
and comparisons give masks. A shift must be by less than the width of a lane.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

# The lanes of a vector, by the bytes of an array's item. The 64-bit ones fill four registers,
# because the binary walk waits on latency and not on throughput.
LANES = {2: 32, 4: 16, 8: 32}


class Vector(types.Type):  # type: ignore[misc]
    """Numba's type for `count` unsigned lanes of `bits` bits. A mask has one bit a lane."""

    def __init__(self, bits: int, count: int) -> None:
        self.bits, self.count = bits, count
        self.llvm = ir.VectorType(ir.IntType(bits), count)
        super().__init__(name=f"Vector({bits}, {count})")


@register_model(Vector)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


def _vector_of(array: Any) -> Vector:
    return Vector(array.dtype.bitwidth, LANES[array.dtype.bitwidth // 8])


def _resize(builder: Any, value: Any, bits: int, target: Any, target_bits: int) -> Any:
    if bits == target_bits:
        return value
    return builder.zext(value, target) if bits < target_bits else builder.trunc(value, target)


def _as_vector(builder: Any, value: Any, vector: Vector) -> Any:
    if isinstance(value.type, ir.VectorType):
        return _resize(builder, value, value.type.element.width, vector.llvm, vector.bits)
    lane = _resize(builder, value, value.type.width, vector.llvm.element, vector.bits)
    first = builder.insert_element(vector.llvm(None), lane, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, Vector(32, vector.count).llvm(None))


def _address(context: Any, builder: Any, array: Any, value: Any, index: Any) -> Any:
    return builder.gep(context.make_array(array)(context, builder, value).data, [index])


def _define(symbol: Any, emit: Callable[[Any, Any, Any], Any], gives_mask: bool = False) -> None:
    @type_callable(symbol)
    def typing(context: Any) -> Any:
        def result(left: Any, right: Any) -> Vector | None:
            if not isinstance(left, Vector):
                return None
            return Vector(1, left.count) if gives_mask else left

        return result

    @lower_builtin(symbol, Vector, Vector)
    @lower_builtin(symbol, Vector, types.Integer)
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, values[0], _as_vector(builder, values[1], signature.args[0]))


_define(operator.add, ir.IRBuilder.add)
_define(operator.sub, ir.IRBuilder.sub)
_define(operator.mul, ir.IRBuilder.mul)
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.or_, ir.IRBuilder.or_)
_define(operator.xor, ir.IRBuilder.xor)
_define(operator.lshift, ir.IRBuilder.shl)
_define(operator.rshift, ir.IRBuilder.lshr)
_define(operator.eq, lambda builder, a, b: builder.icmp_unsigned("==", a, b), gives_mask=True)
_define(operator.ne, lambda builder, a, b: builder.icmp_unsigned("!=", a, b), gives_mask=True)
_define(operator.lt, lambda builder, a, b: builder.icmp_unsigned("<", a, b), gives_mask=True)


@intrinsic
def lanes_of(typing: Any, array: Any) -> Any:
    """The number of items that `load` reads from this array."""
    return types.intp(array), lambda context, *_: context.get_constant(
        types.intp, _vector_of(array).count
    )


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The vector that starts at `index` of a contiguous array, unchecked."""
    vector = _vector_of(array)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, array, *values)
        return builder.load(builder.bitcast(address, vector.llvm.as_pointer()), align=1)

    return vector(array, types.intp), emit


@intrinsic
def store(typing: Any, array: Any, index: Any, vector: Any) -> Any:
    """Write a vector at `index` of a contiguous array, unchecked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, array, *values[:2])
        builder.store(values[2], builder.bitcast(address, vector.llvm.as_pointer()), align=1)

    return types.void(array, types.intp, _vector_of(array)), emit


@intrinsic
def scatter(typing: Any, array: Any, start: Any, stride: Any, vector: Any) -> Any:
    """Write lane i to item `start + i * stride` of a contiguous array, unchecked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        index = values[1]
        for position in map(ir.IntType(32), range(vector.count)):
            address = _address(context, builder, array, values[0], index)
            builder.store(builder.extract_element(values[3], position), address)
            index = builder.add(index, values[2])

    return types.void(array, types.intp, types.intp, vector), emit


@intrinsic
def gather(typing: Any, array: Any, indices: Any) -> Any:
    """The items of a contiguous array at each lane's index, unchecked."""
    vector = _vector_of(array)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = vector.llvm(None)
        for position in map(ir.IntType(32), range(vector.count)):
            index = builder.zext(builder.extract_element(values[1], position), ir.IntType(64))
            item = builder.load(_address(context, builder, array, values[0], index))
            result = builder.insert_element(result, item, position)
        return result

    return vector(array, indices), emit


@intrinsic
def spread(typing: Any, value: Any, like: Any) -> Any:
    """`value` in every lane of a vector of the same type as `like`."""
    return like(value, like), lambda _, builder, __, values: _as_vector(builder, values[0], like)


@intrinsic(prefer_literal=True)
def with_bits(typing: Any, vector: Any, bits: Any) -> Any:
    """The same lanes, cut or extended to a constant number of bits."""
    result = Vector(bits.literal_value, vector.count)
    return result(vector, bits), lambda _, builder, __, values: _as_vector(
        builder, values[0], result
    )


@intrinsic
def where(typing: Any, mask: Any, yes: Any, no: Any) -> Any:
    """`yes` in the lanes where the mask holds, and `no` in the others."""
    vector = yes if isinstance(yes, Vector) else no

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(values[0], *(_as_vector(builder, v, vector) for v in values[1:]))

    return vector(mask, yes, no), emit


@intrinsic
def largest(typing: Any, vector: Any) -> Any:
    """The largest lane, as an ordinary integer."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        name = f"llvm.vector.reduce.umax.v{vector.count}i{vector.bits}"
        shape = ir.FunctionType(vector.llvm.element, [vector.llvm])
        result = builder.call(cgutils.get_or_insert_function(builder.module, shape, name), values)
        return _resize(builder, result, vector.bits, ir.IntType(64), 64)

    return types.int64(vector), emit
