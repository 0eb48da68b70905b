"""Calling an `EntryKernel` by its address, so that caller and callee are compiled apart."""

from typing import Any

from numba import types
from numba.extending import intrinsic


def caller(result: Any, *parameters: Any) -> Any:
    """A function for kernels, `call(address, arguments)`, which runs a kernel that has these numba types."""

    @intrinsic
    def call(typing: Any, address: Any, arguments: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            convention = context.call_conv
            shape = convention.get_function_type(result, parameters)
            function = builder.inttoptr(values[0], shape.as_pointer())
            unpacked = [builder.extract_value(values[1], index) for index in range(len(parameters))]
            return convention.call_function(builder, function, result, parameters, unpacked)[1]

        return result(types.int64, types.Tuple(parameters)), build

    return call
