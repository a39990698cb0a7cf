"""A formula that compiles itself on first use."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast, overload

import numpy as np

from .codegen import Code, code_of
from .elementwise import Floats, Values
from .expression import Expr, Num
from .locks import ForkSafeLock
from .programs import call
from .runtime import BLOCK
from .tracing import Graph, mode, trace

compiling = ForkSafeLock()


_Result = TypeVar("_Result", covariant=True)


class Kernel(Generic[_Result]):
    """A formula that compiles itself on first use, and then runs on floats or arrays.

    It gives NaN where the formula is undefined. Called with symbols it is the formula itself, so
    kernels can be built from kernels.

    Parameters
    ----------
    formula : callable
        A function of positional arguments that returns one value, or a tuple of them.

    Examples
    --------
    >>> Kernel(lambda x, y: x * y + 1.0)([1.0, 2.0], 3.0)
    array([4., 7.])
    """

    @overload
    def __init__(self: "Kernel[Values]", formula: Callable[..., Num]) -> None: ...
    @overload
    def __init__(
        self: "Kernel[tuple[Values, ...]]", formula: Callable[..., tuple[Num, ...]]
    ) -> None: ...
    def __init__(self, formula: Callable[..., Any]) -> None:
        self.formula = formula
        self._graph: Graph | None = None
        self.on_floats: Callable[..., _Result] | None = None
        self._for_arrays: Callable[..., None] | None = None

    def __call__(self, *args: object) -> _Result:
        for arg in args:
            if type(arg) is not float:
                break
        else:
            if self.on_floats is None:
                self.on_floats = self._compile(lambda code: code.for_floats(), len(args))
            try:
                return self.on_floats(*args)
            except (ArithmeticError, ValueError):
                pass  # NumPy gives inf or NaN where `math` raises.
        if Expr in map(type, args):
            if not mode.is_program:
                return cast("_Result", self.formula(*args))
            results = call(self.graph(len(args)), self, args)
            return cast("_Result", tuple(results) if results[1:] else results[0])
        return cast("_Result", self._on_arrays(args))

    def graph(self, arity: int) -> Graph:
        """Trace the formula, once.

        Parameters
        ----------
        arity : int
            The number of its arguments.

        Returns
        -------
        Graph
            Its symbols, and the expressions of its outputs.
        """
        if self._graph is None:
            with compiling:
                self._graph = self._graph or trace(self.formula, arity)
        return self._graph

    def _compile(self, form: Callable[[Code], object], arity: int) -> Any:
        with compiling, np.errstate(all="ignore"):
            return form(code_of(arity, self.graph(arity).outputs))

    def _on_arrays(self, args: tuple[object, ...]) -> object:
        if self._for_arrays is None:
            self._for_arrays = self._compile(lambda code: code.for_arrays(), len(args))
        arrays = [np.asarray(arg, float) for arg in args]
        shapes = {array.shape for array in arrays}
        shapes.discard(())
        shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
        arrays = [array if array.shape == shape else _spread(array, shape) for array in arrays]
        results = [np.empty(shape) for _ in self.graph(len(args)).outputs]
        flat, size = [*map(np.ndarray.ravel, results + arrays)], results[0].size
        with np.errstate(all="ignore"):
            for start in range(0, size, BLOCK):
                block = flat if size <= BLOCK else [a[start : start + BLOCK] for a in flat]
                self._for_arrays(*block)
        shaped = results if shape else [*map(float, results)]
        return tuple(shaped) if shaped[1:] else shaped[0]


def _spread(array: Floats, shape: tuple[int, ...]) -> Floats:
    """As `np.full`, in a third of its time."""
    spread = np.empty(shape)
    spread[...] = array
    return spread
