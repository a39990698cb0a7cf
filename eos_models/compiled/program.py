"""A traced solver as one machine-code loop over states, called with floats or arrays."""

import ctypes
from collections.abc import Callable, Sequence

import numpy as np

from ..symbolic.elementwise import Floats, Values
from ..symbolic.kernel import compiling
from ..symbolic.programs import trace
from .instructions import REAL, TRUE, WIDTH, Text
from .linking import compile_graph

# NumPy's C interface puts the address of an array's data straight after the object's header.
_DATA = object.__basicsize__


class Program:
    def __init__(self, function: Callable[..., object], arity: int) -> None:
        with compiling:
            graph = trace(function, arity, is_program=True)
            self._arity, self._count = sizes = arity, len(graph.outputs)
            self._code = compile_graph(graph, _one(*sizes), _many(*sizes), exactly=True)
        self._Frame = ctypes.c_double * sum(sizes)
        # One state is over sooner than the interpreter's lock could change hands.
        self._one = ctypes.PYFUNCTYPE(None)(self._code.address("one"))
        self._one.argtypes = None  # type: ignore[assignment]
        types = ctypes.c_int64, *[ctypes.py_object] * (1 + arity)
        self._many = ctypes.CFUNCTYPE(None, *types)(self._code.address("many"))

    def on_floats(self, *args: float) -> list[float]:
        self._one(frame := self._Frame(*args))
        return frame[self._arity :]

    def on_arrays(self, size: int, args: Sequence[Values]) -> Floats:
        """A row for each result. An argument is a float, or an array of this size."""
        arrays = [
            np.ascontiguousarray(arg, float)
            if np.shape(arg) == (size,)
            else np.full(size, arg, float)
            for arg in args
        ]
        results = np.empty((self._count, size + -size % WIDTH))
        if size:
            self._many(size, results, *arrays)
        return results[:, :size]


def _spread(text: Text, kind: str, value: str) -> str:
    vector = f"<{WIDTH} x {kind}>"
    first = text.put(f"insertelement {vector} undef, {kind} {value}, i32 0")
    return text.put(
        f"shufflevector {vector} {first}, {vector} undef, <{WIDTH} x i32> zeroinitializer"
    )


def _run(text: Text, args: Sequence[str], count: int) -> list[str]:
    for position, value in enumerate([TRUE, *args]):
        text.store(value, "%frame", position)
    text.lines.append("call void @body(ptr %frame)")
    return [text.load("%frame", 1 + len(args) + i) for i in range(count)]


def _one(arity: int, count: int) -> str:
    """`one(doubles)`: the arguments, then room for the results."""
    text = Text()
    places = [text.put(f"getelementptr double, ptr %values, i64 {i}") for i in range(arity + count)]
    args = [_spread(text, "double", text.put(f"load double, ptr {at}")) for at in places[:arity]]
    for result, place in zip(_run(text, args, count), places[arity:], strict=True):
        first = text.put(f"extractelement {REAL} {result}, i32 0")
        text.lines.append(f"store double {first}, ptr {place}")
    text.lines.append("ret void")
    return text.function(
        "void @one(ptr %values)", f"%frame = alloca {REAL}, i32 {1 + arity + count}"
    )


def _many(arity: int, count: int) -> str:
    """`many(size, results, *arrays)`. The last vector is filled up with the last state."""
    text, objects = Text(), [f"%array{i}" for i in range(1 + arity)]
    results, *arrays = (
        text.put(f"load ptr, ptr {text.put(f'getelementptr i8, ptr {array}, i64 {_DATA}')}")
        for array in objects
    )
    last = text.put("sub i64 %size, 1")
    row = text.put(f"add i64 {text.put(f'or i64 {last}, {WIDTH - 1}')}, 1")
    text.lines.append("br label %vector")
    text.begin("vector")
    text.lines.append("%first = phi i64 [0, %start], [%following, %vector]")
    lanes = [text.put(f"add i64 %first, {lane}") for lane in range(WIDTH)]
    lanes = [
        text.put(f"select i1 {text.put(f'icmp slt i64 {i}, %size')}, i64 {i}, i64 {last}")
        for i in lanes
    ]
    args = []
    for array in arrays:
        vector = "undef"
        for lane, i in enumerate(lanes):
            one = text.put(
                f"load double, ptr {text.put(f'getelementptr double, ptr {array}, i64 {i}')}"
            )
            vector = text.put(f"insertelement {REAL} {vector}, double {one}, i32 {lane}")
        args.append(vector)
    place = text.put(f"getelementptr double, ptr {results}, i64 %first")
    for result in _run(text, args, count):
        text.lines.append(f"store {REAL} {result}, ptr {place}, align 8")
        place = text.put(f"getelementptr double, ptr {place}, i64 {row}")
    text.lines.append(f"%following = add i64 %first, {WIDTH}")
    text.lines.append(
        f"br i1 {text.put('icmp slt i64 %following, %size')}, label %vector, label %end"
    )
    text.begin("end")
    text.lines.append("ret void")
    parameters = ", ".join(["i64 %size", *(f"ptr {array}" for array in objects)])
    return text.function(
        f"void @many({parameters})", f"%frame = alloca {REAL}, i32 {1 + arity + count}"
    )
