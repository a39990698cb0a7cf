"""Formulas written once, then differentiated exactly and run on floats or blocks of arrays.

A formula is called once with symbols in place of numbers. That records its arithmetic as a graph
(`expression`), which can be differentiated (`calculus`). A long equation (`subformulas`) or a root
(`newton`) is one node of the graph until `lowering` writes it out. `codegen` then makes the graph
runnable: on floats (`python_text`), or on a handful of states (`one_by_one`), a few (`batched`) or
many (`stepwise`). `Kernel` ties these together.
"""

from . import numpy_bridge  # noqa: F401
from .calculus import derivative, evaluate, gradient
from .expression import Expr, Num
from .functions import (
    apply,
    exp,
    log,
    maximum,
    minimum,
    piecewise,
    polynomial,
    power_series,
    sqrt,
    where,
    x_log_x,
)
from .kernel import Kernel
from .newton import root
from .runtime import BLOCK
from .splines import spline

__all__ = [
    "BLOCK",
    "Expr",
    "Kernel",
    "Num",
    "apply",
    "derivative",
    "evaluate",
    "exp",
    "gradient",
    "log",
    "maximum",
    "minimum",
    "piecewise",
    "polynomial",
    "power_series",
    "root",
    "spline",
    "sqrt",
    "where",
    "x_log_x",
]
