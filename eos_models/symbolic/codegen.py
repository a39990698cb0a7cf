"""Makes a graph runnable: on floats, or on arrays of up to `BLOCK` states."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache, lru_cache, partial
from types import CodeType, FunctionType
from typing import NamedTuple, cast

import numpy as np

from .batched import FEW, in_batches
from .elementwise import Floats
from .expression import UNARY, Expr, Num
from .one_by_one import HANDFUL, on_one_float, one_by_one
from .operations import Operations, operations_of
from .python_text import PythonCode, as_python
from .runtime import Program, loop_on_floats
from .stepwise import step_by_step

_MATH_NAMES = {"absolute": "fabs", "arctan": "atan", "arccos": "acos"}
_FOR_FLOATS = {op: getattr(math, _MATH_NAMES.get(op, op)) for op in UNARY}
_FOR_FLOATS |= {"nan": math.nan, "inf": math.inf, "loop": loop_on_floats}
_FOR_ELEMENTS = _FOR_FLOATS | {op: on_one_float(getattr(np, op)) for op in UNARY}
# These two have one right answer, which `math` gives sooner.
_FOR_ELEMENTS |= {"absolute": math.fabs, "sqrt": lambda x: math.sqrt(x) if x >= 0.0 else math.nan}
_Function = Callable[..., object]


class Code(NamedTuple):
    """Each of these gives one form of a formula's code, which is made when first asked for."""

    for_floats: Callable[[], _Function]
    """f(*floats), returning one float or a tuple. It raises where `math` does."""
    for_elements: Callable[[], _Function]
    """The same with NumPy's functions, whose last digit is not always `math`'s."""
    for_arrays: Callable[[], Program]


def code_of(arity: int, outputs: Sequence[Num]) -> Code:
    """Equal formulas share it, be they the density steps of one model or the liquid of two."""
    return _code_of(arity, cast("Hashable", tuple(outputs)))


@lru_cache(maxsize=256)
def _code_of(arity: int, outputs: tuple[Num, ...]) -> Code:
    operations = cache(lambda: operations_of(arity, outputs))
    python = cache(lambda: as_python(operations()))
    for_elements = cache(lambda: _function(python(), _FOR_ELEMENTS, lambda c: c.for_elements))
    return Code(
        cache(lambda: _function(python(), _FOR_FLOATS, lambda c: c.for_floats)),
        for_elements,
        cache(lambda: _for_arrays(operations(), for_elements)),
    )


def _code_inside(item: Expr) -> Code:
    """For the body of a loop, or of a part set apart."""
    return code_of(len(item.args), item.data[1:] if item.op == "loop" else item.data)


def _function(
    python: PythonCode, functions: Mapping[str, object], same_form: Callable[[Code], object]
) -> _Function:
    inner = {name: same_form(_code_inside(item)) for name, item in python.inner.items()}
    return FunctionType(python.function, {**functions, **inner})


def _for_arrays(operations: Operations, for_elements: Callable[[], _Function]) -> Program:
    def inside(item: Expr) -> Callable[[], Program]:
        return _code_inside(item).for_arrays

    for_many = cache(lambda: step_by_step(operations, inside))
    for_few = cache(lambda: in_batches(operations, inside) or for_many())
    for_handful = one_by_one(for_elements, len(operations.outputs), otherwise=for_few)

    def run(*arrays: Floats) -> None:
        if (size := len(arrays[0])) <= HANDFUL:
            for_handful(*arrays)
        else:
            (for_few if size <= FEW else for_many)()(*arrays)

    return run


def packed(function: _Function) -> object:
    """The code for floats, in types that `marshal` can store."""
    names = [name for name in function.__globals__ if name.startswith("inner")]
    return function.__code__, {name: packed(function.__globals__[name]()) for name in names}


def unpacked(stored: object) -> _Function:
    code, inner = cast("tuple[CodeType, dict[str, object]]", stored)
    bodies = {name: cache(partial(unpacked, body)) for name, body in inner.items()}
    return FunctionType(code, _FOR_FLOATS | bodies)
