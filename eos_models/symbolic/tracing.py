"""Records a function's arithmetic by calling it with symbols."""

from _thread import _local
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from traceback import walk_tb
from typing import NamedTuple, TypeVar, cast

import numpy as np

from .expression import TABLE_ADVICE, Expr, Num, operand, slot

_Function = TypeVar("_Function", bound=Callable[..., object])


class Graph(NamedTuple):
    inputs: list[Expr]
    outputs: list[Num]


class _Mode(_local):
    is_program = False
    """Whether this thread is tracing a solver, and not one of the formulas that it calls."""


mode = _Mode()


@contextmanager
def explaining_misused_symbols() -> Iterator[None]:
    """Say what to do when a formula hands a symbol to a library that needs numbers.

    Such a library wraps the symbol in an array of objects, and fails later in words of its own,
    which change from one version to the next.
    """
    try:
        yield
    except Exception as error:
        if isinstance(error, AttributeError) and type(error.obj) is Expr:
            raise AttributeError(
                f"a formula's arguments take arithmetic and ufuncs, not .{error.name}"
            ) from error
        modules = (str(f.f_globals.get("__name__")) for f, _ in walk_tb(error.__traceback__))
        needs_numbers = "dtype('O')" in str(error) or any(m.startswith("scipy.") for m in modules)
        if not needs_numbers or TABLE_ADVICE in str(error):
            raise
        raise TypeError(
            "a formula runs on many states at once, so it cannot pass one to a function that "
            f"needs plain numbers ({type(error).__name__}: {error}). {TABLE_ADVICE}"
        ) from error


@contextmanager
def _tracing(is_program: bool) -> Iterator[None]:
    before, mode.is_program = mode.is_program, is_program
    try:
        with np.errstate(all="ignore"), explaining_misused_symbols():
            yield
    finally:
        mode.is_program = before


def trace(function: Callable[..., object], arity: int, is_program: bool = False) -> Graph:
    """The inputs are always the same symbols, so that equal formulas have one graph."""
    inputs = [slot(position) for position in range(arity)]
    with _tracing(is_program):
        result = function(*inputs)
    return Graph(
        inputs, [operand(x) for x in (result if isinstance(result, tuple | list) else (result,))]
    )


def remembered(function: _Function) -> _Function:
    """Decorator for what is slow to trace, and is called again and again with the same nodes.

    That is common, since all the formulas of all the models start from the same symbols.
    """
    return cast("_Function", lru_cache(maxsize=64)(function))
