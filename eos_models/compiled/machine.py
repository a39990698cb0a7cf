"""Compiles LLVM's text for this processor. Nothing is kept on disk."""

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache

import llvmlite.binding as llvm
import numpy as np

from .entries import DATA, STRIDES
from .forking import native_locks
from .instructions import DECLARATIONS

# llvmlite holds this during every call into LLVM, and has no public name for it.
native_locks.append(llvm.ffi.lib._lock)  # noqa: SLF001, RUF100

_contexts: dict[int, llvm.ContextRef] = {}
"""Keeps each context from the garbage collector: freed before its module, it crashes the process.

If Ctrl-C or an error stops a compilation, the module may be out of our reach, in a traceback. Its
context then stays here, which costs a little memory.
"""


@cache
def _processor() -> tuple[llvm.Target, str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot ask every system; the processor's name implies most.
        features = ""
    return llvm.Target.from_triple(llvm.get_process_triple()), llvm.get_host_cpu_name(), features


def _new_machine() -> llvm.TargetMachine:
    target, name, features = _processor()
    return target.create_target_machine(name, features, opt=1, jit=True)


_compiler = cache(_new_machine)
"""One for all functions: its tables take a megabyte, and longer to make than a short function."""


@contextmanager
def _module(text: str) -> Iterator[llvm.ModuleRef]:
    context = llvm.create_context()
    _contexts[id(context)] = context
    module = llvm.parse_assembly(text, context)
    yield module
    module.close()
    _contexts.pop(id(context)).close()


class Code:
    """Machine code, which lives as long as this object. So does the code that it calls."""

    def __init__(self, function: str, called: Sequence["Code"] = ()) -> None:
        llvm.check_jit_execution()  # A process can give up that right at any time.
        with _module(f"{DECLARATIONS}\n{function}") as module:
            module.triple, module.data_layout = _compiler().triple, str(_compiler().target_data)
            module.verify()
            compiled = _compiler().emit_object(module)
        # An engine that compiled the module itself would keep it, at many times the code's size.
        with _module("") as empty:
            self._engine = llvm.create_mcjit_compiler(empty, _new_machine())
            self._engine.remove_module(empty)
        self._called = called
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(compiled))
        self._engine.finalize_object()

    def address(self, name: str = "body") -> int:
        if not (address := int(self._engine.get_function_address(name))):
            raise RuntimeError(f"LLVM made no code for {name}.")
        return address


def check_this_process() -> None:
    """Raise if machine code may not run here, or arrays are not laid out as `entries` expects."""
    llvm.check_jit_execution()
    _processor()
    array = np.empty(6)[::2]
    data, strides = (ctypes.c_void_p.from_address(id(array) + at).value for at in (DATA, STRIDES))
    if data != array.ctypes.data or ctypes.c_int64.from_address(strides or 0).value != 16:
        raise RuntimeError("it cannot read this NumPy's arrays.")


def address_in_c(name: str) -> int:
    return ctypes.cast(getattr(ctypes.CDLL(None), name), ctypes.c_void_p).value or 0
