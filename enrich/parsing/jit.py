"""Compile the parser's inner loops with Numba. They allocate nothing, so they need no reference counts."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir  # type: ignore[import-untyped]
from numba.extending import intrinsic, register_jitable
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[Any]
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """Compile on first use, and keep the result on disk.

    A kernel keeps Python's lock, because threads that share a parser also share its scratch arrays and its facts.
    """
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # there is no folder that the cache may be written to
        return cast(F, numba.njit(**_OPTIONS)(function))


def subroutine(function: F) -> F:
    """For what only kernels call. It compiles sooner than a kernel, as it needs no way in from Python."""
    return cast(F, register_jitable(**_OPTIONS)(function))


def inlined(function: F) -> F:
    """A subroutine that becomes part of its caller. A real call copies some eight words for each array in a tuple."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        flag = ir.IntType(32)
        for_reading, in_every_cache, as_data = flag(0), flag(3), flag(1)
        kind = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(instruction, [address, for_reading, in_every_cache, as_data])

    return numba.void(array, numba.intp), generate


# In a kernel, `prefetch(array, index)` asks for an element from memory, and goes on without waiting for it.
prefetch: Callable[[Array, int], None] = intrinsic(_prefetch)
