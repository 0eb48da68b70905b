"""Eight float64 values that kernels treat as one, which LLVM maps to the vector units of any CPU.

Numba's own vectoriser needs long loops, and the loops of a packing are a few dozen steps long.
Loads and stores take a flat contiguous array and an offset, and check no bounds.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model

# Only kernels hold such values, so Python has no class for them.
Lanes = Any

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INDEX = ir.IntType(32)


class _LanesType(types.Type):
    pass


_LANES = _LanesType(name="Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]], inbounds=True), _VECTOR.as_pointer())


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, WIDTH), order))


def _widen(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(ir.Constant(_VECTOR, ir.Undefined), value, _INDEX(0))
    return _shuffle(builder, first, [0] * WIDTH)


@intrinsic
def load(typing: Any, array: Any, offset: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8, typ=_VECTOR)

    return _LANES(array, types.int64), build


@intrinsic
def spread(typing: Any, array: Any, offset: Any) -> Any:
    """One element of the array in every lane."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        return _widen(builder, builder.load(builder.gep(data, [values[1]], inbounds=True)))

    return _LANES(array, types.int64), build


@intrinsic
def gather(typing: Any, array: Any, places: Any, offset: Any) -> Any:
    """The elements at a tuple of eight places, each moved on by the offset."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        first = builder.gep(data, [values[2]], inbounds=True)
        vector = ir.Constant(_VECTOR, ir.Undefined)
        for lane, place in enumerate(cgutils.unpack_tuple(builder, values[1])):
            element = builder.load(builder.gep(first, [place], inbounds=True))
            vector = builder.insert_element(vector, element, _INDEX(lane))
        return vector

    return _LANES(array, types.UniTuple(types.int64, WIDTH), types.int64), build


@intrinsic
def store(typing: Any, array: Any, offset: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, signature, values), align=8)
        return context.get_dummy_value()

    return types.void(array, types.int64, _LANES), build


@intrinsic
def filled(typing: Any, value: Any) -> Any:
    return _LANES(types.float64), lambda context, builder, signature, values: _widen(builder, values[0])


@intrinsic
def root(typing: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        shape = ir.FunctionType(_VECTOR, [_VECTOR])
        return builder.call(cgutils.get_or_insert_function(builder.module, shape, "llvm.sqrt.v8f64"), values)

    return _LANES(_LANES), build


@intrinsic
def unless_above(typing: Any, a: Any, b: Any, value: Any) -> Any:
    """`value` in the lanes where a ≤ b, and 0 in the others."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        chosen = builder.fcmp_ordered("<=", values[0], values[1])
        return builder.select(chosen, values[2], ir.Constant(_VECTOR, None))

    return _LANES(_LANES, _LANES, _LANES), build


Combine = Callable[[Any, Any, Any], Any]


def _arithmetic(instruction: str) -> Combine:
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


def _choice(comparison: str) -> Combine:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def _signature(a: Any, b: Any) -> Any:
    """Either side of an operation may be a plain number."""
    return _LANES(*(side if side == _LANES else types.float64 for side in (a, b)))


def _builder(combine: Combine) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return combine(builder, *(_widen(builder, value) for value in values))

    return build


def _lanewise(combine: Combine) -> Any:
    """An operation on two sets of lanes."""

    @intrinsic
    def operation(typing: Any, a: Any, b: Any) -> Any:
        return _signature(a, b), _builder(combine)

    return operation


def _across(combine: Combine) -> Any:
    """An operation that folds the lanes into one number."""

    @intrinsic
    def operation(typing: Any, lanes: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            vector = values[0]
            for half in (4, 2, 1):
                vector = combine(builder, vector, _shuffle(builder, vector, [i ^ half for i in range(WIDTH)]))
            return builder.extract_element(vector, _INDEX(0))

        return types.float64(_LANES), build

    return operation


def _define(symbols: list[Any], instruction: str) -> None:
    """Let Python's operators work on lanes. Numba's `overload` would compile a function for each use."""
    for symbol in symbols:

        @infer_global(symbol)
        class Operator(AbstractTemplate):
            def generic(self, arguments: Any, keywords: Any) -> Any:
                return _signature(*arguments) if _LANES in arguments else None

        for sides in ((_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)):
            lower_builtin(symbol, *sides)(_builder(_arithmetic(instruction)))


_define([operator.add, operator.iadd], "fadd")
_define([operator.sub, operator.isub], "fsub")
_define([operator.mul, operator.imul], "fmul")
_define([operator.truediv], "fdiv")
larger = _lanewise(_choice(">"))
smaller = _lanewise(_choice("<"))
total = _across(_arithmetic("fadd"))
largest = _across(_choice(">"))
smallest = _across(_choice("<"))
