"""Compiles LLVM's text for this processor. Nothing is kept on disk."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from weakref import finalize

import llvmlite.binding as llvm
import numpy as np

from .entries import DATA, STRIDES
from .instructions import DECLARATIONS


@cache
def _processor() -> tuple[llvm.Target, str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot ask every system; the processor's name implies most.
        features = ""
    return llvm.Target.from_triple(llvm.get_process_triple()), llvm.get_host_cpu_name(), features


def _dispose(*closers: Callable[[], None]) -> None:
    for close in closers:
        close()


class Code:
    """Machine code, which lives as long as this object. So does the code that it calls."""

    def __init__(self, functions: Sequence[str], called: Sequence["Code"] = ()) -> None:
        target, name, features = _processor()
        machine = target.create_target_machine(name, features, opt=1, jit=True)
        context = llvm.create_context()
        module = llvm.parse_assembly("\n".join([DECLARATIONS, *functions]), context)
        module.verify()
        self._called = called
        self._engine = llvm.create_mcjit_compiler(module, machine)
        # Left to the garbage collector, the context could go first, and the engine would crash.
        finalize(self, _dispose, self._engine.close, context.close).atexit = False
        self._engine.finalize_object()

    def address(self, name: str = "body") -> int:
        return int(self._engine.get_function_address(name))


def knows_arrays() -> bool:
    """Whether an array is laid out in memory as `entries` takes it to be."""
    array = np.empty(6)[::2]
    data, strides = (ctypes.c_void_p.from_address(id(array) + at).value for at in (DATA, STRIDES))
    return data == array.ctypes.data and ctypes.c_int64.from_address(strides or 0).value == 16


def address_in_c(name: str) -> int:
    return ctypes.cast(getattr(ctypes.CDLL(None), name), ctypes.c_void_p).value or 0
