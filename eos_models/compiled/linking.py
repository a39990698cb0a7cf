"""Compiles each kernel and elementary function once, for all the programs that call it."""

from functools import cache
from typing import cast
from weakref import WeakKeyDictionary

from ..symbolic import Kernel
from ..symbolic.tracing import Graph, trace
from .elementary import IN_C, ON_VECTORS
from .machine import Code, address_in_c
from .writer import Writer

_kernels: WeakKeyDictionary[Kernel[object], Code] = WeakKeyDictionary()


class _Links:
    def __init__(self) -> None:
        self.called: list[Code] = []

    def __call__(self, callee: object, arity: int) -> tuple[int, int]:
        if isinstance(callee, str):
            if callee in IN_C:
                return address_in_c(IN_C[callee]), 0
            return _elementary(callee).address(), 1
        kernel = cast("Kernel[object]", callee)
        if kernel not in _kernels:
            _kernels[kernel] = compile_graph(kernel.graph(arity), exactly=False)
        self.called.append(code := _kernels[kernel])
        return code.address(), len(kernel.graph(arity).outputs)


@cache
def _elementary(name: str) -> Code:
    return Code([Writer(_Links(), exactly=False).elementary(trace(ON_VECTORS[name], 1))])


def compile_graph(graph: Graph, *entries: str, exactly: bool) -> Code:
    """`entries` are functions that call its `body`."""
    links = _Links()
    return Code([Writer(links, exactly).kernel(graph), *entries], links.called)
