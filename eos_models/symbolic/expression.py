"""The graph of a traced formula. Equal subexpressions are one node, so each is computed once."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Sequence
from functools import cache
from types import MethodType
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, TypeGuard, cast
from weakref import ref

import numpy as np

# Operations are named after their NumPy ufunc.
UNARY = (
    *("exp", "expm1", "log", "log1p", "sqrt", "cbrt", "absolute"),
    *("sin", "cos", "tanh", "arctan", "arccos"),
)
INFIX = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/"}
LOGICAL = {"less": "<", "less_equal": "<=", "equal": "==", "logical_and": "&", "logical_xor": "^"}
_ON_FLOATS: dict[str, Callable[..., float]] = {
    "add": float.__add__,
    "subtract": float.__sub__,
    "multiply": float.__mul__,
    "divide": float.__truediv__,
    "power": math.pow,
}
TABLE_ADVICE = "For a table use np.interp, or wrap a SciPy spline in eos_models.symbolic.spline"
# What NumPy's own functions do to an `Expr`; `numpy_bridge` fills them.
UFUNCS: dict[str, Callable[..., Num]] = {}
FUNCTIONS: dict[Callable[..., object], Callable[..., Num]] = {}


def _operator(op: str, swap: bool = False) -> Callable[[Expr, Num], Expr]:
    def method(self: Expr, other: object) -> object:
        if type(other) is not Expr and type(other) is not float:
            if not isinstance(other, (float, int, np.generic)):
                return NotImplemented
            other = operand(other)
        return operate(op, other, self) if swap else operate(op, self, other)

    # The result may fold to a float, which takes the same operations.
    return cast("Callable[[Expr, Num], Expr]", method)


class Expr:
    """One operation on other nodes and constants.

    Parameters
    ----------
    op
        The name of the operation, such as "add". By default the node is a new symbol.
    args
        Its operands.
    data
        What is fixed while tracing: the exponents of a series, or the body of a loop.
    """

    __slots__ = ("__weakref__", "args", "data", "op")

    def __init__(
        self, op: str = "symbol", args: tuple[Num, ...] = (), data: tuple[Num, ...] | None = None
    ) -> None:
        self.op, self.args, self.data = op, args, data or ()

    __add__ = __radd__ = _operator("add")
    __mul__ = __rmul__ = _operator("multiply")
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", swap=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", swap=True)
    __pow__, __rpow__ = _operator("power"), _operator("power", swap=True)
    __lt__, __gt__ = _operator("less"), _operator("less", swap=True)
    __le__, __ge__ = _operator("less_equal"), _operator("less_equal", swap=True)
    __and__ = __rand__ = _operator("logical_and")
    __xor__ = __rxor__ = _operator("logical_xor")
    __eq__ = _operator("equal")  # type: ignore[assignment]
    __hash__ = object.__hash__

    def __ne__(self, other: Num) -> Expr:  # type: ignore[override]
        return ~(self == other)

    def __invert__(self) -> Expr:
        return node("logical_xor", (self, True))

    def __or__(self, other: Num) -> Expr:
        return ~(~self & apply("logical_xor", other, True))

    __ror__ = __or__

    def __neg__(self) -> Expr:
        return -1.0 * self

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return node("absolute", (self,))

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula runs on many states at once, so it cannot use `if`, `min` or `max` on "
            "them: use np.where, np.minimum or np.maximum"
        )

    def __float__(self) -> NoReturn:
        raise TypeError(
            "a formula runs on many states at once, so it cannot turn one into a float: use "
            "NumPy's functions (np.log, np.exp, np.sqrt) in place of the math module's. "
            + TABLE_ADVICE
        )

    def __array_ufunc__(
        self, ufunc: np.ufunc, method: str, /, *inputs: object, **options: object
    ) -> Any:
        name = ufunc.__name__
        if method != "__call__" or options or name not in UFUNCS:
            raise TypeError(
                f"this use of {name} cannot be differentiated, so a formula cannot make it"
            )
        if any(isinstance(item, np.ndarray) and item.ndim for item in inputs):
            # An array of coefficients: one expression for each.
            elements = [np.asarray(item, dtype=object) for item in inputs]
            return np.frompyfunc(ufunc, len(inputs), 1)(*elements)
        return UFUNCS[name](*map(operand, inputs))

    def __array_function__(
        self,
        function: Callable[..., object],
        types: object,
        args: Sequence[object],
        options: dict[str, object],
    ) -> Num:
        if function not in FUNCTIONS:
            allowed = ", ".join(f"np.{known.__name__}" for known in FUNCTIONS)
            raise TypeError(
                f"a formula cannot use np.{function.__name__}; it can use arithmetic, ufuncs, "
                f"{allowed}"
            )
        return FUNCTIONS[function](*args, **options)

    if TYPE_CHECKING:  # NumPy's functions take a symbol, though their stubs cannot say so.

        def __array__(self) -> np.ndarray: ...


def _method(op: str) -> Callable[[Expr], Num]:
    def method(self: Expr) -> Num:
        """Apply NumPy's function of this name.

        Returns
        -------
        Expr
            Its result.
        """
        return operate(op, self)

    return method


# np.sqrt of an array of objects calls each element's .sqrt(). A `__getattr__` would serve too, but
# it slows the reading of every other attribute.
for _op in UNARY:
    setattr(Expr, _op, _method(_op))


Num: TypeAlias = Expr | float | np.ndarray
"""What a formula takes and gives: a symbol while it is traced, a constant, or what NumPy
makes of those."""


_nodes: dict[tuple[object, ...], ref[Expr]] = {}
"""A WeakValueDictionary would cost several times as much."""
_forget = _nodes.pop


def node(op: str, args: tuple[Num, ...], data: tuple[Num, ...] = ()) -> Expr:
    """The one node for this operation, with no simplification."""
    key = (op, args, data)
    known = _nodes.get(key)
    if known is None or (found := known()) is None:
        found = Expr(op, args, data)
        _nodes[key] = ref(found, MethodType(_forget, key))  # A partial is four times as large.
    return found


def operand(value: object) -> Num:
    """A node, a float or a bool."""
    if type(value) is Expr or type(value) is float or type(value) is bool:
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return operand(value.item())
    if isinstance(value, (int, float, np.number, np.bool_)):
        return bool(value) if isinstance(value, np.bool_) else float(value)
    raise TypeError(f"a formula must give one number for each state, not {type(value).__name__}")


def is_constant(value: Num, number: float) -> bool:
    return not isinstance(value, Expr) and value == number


def apply(op: str, *operands: object) -> Num:
    """Apply an operation, folding constants and dropping zeros and ones.

    Parameters
    ----------
    op
        The name of a NumPy ufunc, such as "tanh".
    *operands
        Numbers or symbols.

    Returns
    -------
    float or Expr
        A float if every operand is one.
    """
    return operate(op, *map(operand, operands))


def operate(op: str, *args: Num) -> Num:
    """`apply`, for what has already been through `operand`."""
    if op == "where":
        condition, a, b = args
        if type(condition) is not Expr:
            return a if condition else b
        return (
            a if a is b or (isinstance(b, float | bool) and is_constant(a, b)) else node(op, args)
        )
    if type(args[0]) is not Expr and type(args[-1]) is not Expr:
        if op in _ON_FLOATS and type(args[0]) is float and type(args[1]) is float:
            try:
                return _ON_FLOATS[op](*args)
            except (ArithmeticError, ValueError):
                pass  # NumPy gives inf or NaN.
        with np.errstate(all="ignore"):
            folded: float = getattr(np, op)(*args).item()
        return folded
    simplify = _SIMPLIFY.get(op)
    return simplify(*args) if simplify else node(op, args)


def _negated(a: Num) -> TypeGuard[Expr]:
    return type(a) is Expr and a.op == "multiply" and type(n := a.args[0]) is float and n == -1.0


def _add(a: Num, b: Num) -> Num:
    if type(b) is not Expr:
        if b == 0.0:
            return a
    elif _negated(b):
        return _subtract(a, b.args[1])
    if type(a) is not Expr:
        if a == 0.0:
            return b
    elif _negated(a):
        return _subtract(b, a.args[1])
    # b + a is not reused. The order decides which product machine code fuses with the sum, so the
    # last digit would depend on what else had been traced.
    return node("add", (a, b))


def _subtract(a: Num, b: Num) -> Num:
    if is_constant(b, 0.0):
        return a
    if is_constant(a, 0.0):
        return -b
    return _add(a, b.args[1]) if _negated(b) else node("subtract", (a, b))


def _multiply(a: Num, b: Num) -> Num:
    if not isinstance(b, Expr):
        return _multiply(b, a)
    if isinstance(a, Expr):
        if _negated(a):
            return -(a.args[1] * b)
        if _negated(b):
            return -(a * b.args[1])
        # Multiplication commutes exactly, so reusing the other order changes no digit.
        return node("multiply", (b, a) if ("multiply", (b, a), ()) in _nodes else (a, b))
    if a == 0.0 or a == 1.0:
        return b if a else 0.0
    if b.op in ("multiply", "divide") and type(b.args[0]) is not Expr:
        return apply(b.op, a * b.args[0], b.args[1])
    return node("multiply", (a, b))


def _divide(a: Num, b: Num) -> Num:
    if is_constant(a, 0.0):
        return 0.0
    if is_constant(b, 1.0):
        return a
    return -(a.args[1] / b) if _negated(a) else node("divide", (a, b))


def _power(base: Num, exponent: Num) -> Num:
    if isinstance(exponent, Expr):
        return apply("exp", exponent * apply("log", base))
    if exponent in (0.0, 1.0):
        return base if exponent else 1.0
    return node("power", (base, exponent))


_SIMPLIFY: dict[str, Callable[..., Num]] = {
    "add": _add,
    "subtract": _subtract,
    "multiply": _multiply,
    "divide": _divide,
    "power": _power,
}


def exponents(series: Expr) -> tuple[float, ...]:
    return cast("tuple[float, ...]", series.data)


def in_order(outputs: Iterable[Num], known: Container[Expr] = frozenset()) -> list[Expr]:
    """Every node that the outputs need, each after its arguments. It stops at those `known`."""
    order: list[Expr] = []
    seen: set[Expr] = set()
    path: list[Expr] = []
    unvisited = [iter(outputs)]
    while unvisited:
        for item in unvisited[-1]:
            if type(item) is Expr and item not in seen and item not in known:
                seen.add(item)
                path.append(item)
                unvisited.append(iter(item.args))
                break
        else:
            unvisited.pop()
            if path:
                order.append(path.pop())
    return order


def looked_up(values: Sequence[Num], table: dict[Expr, Num]) -> list[Num]:
    """The values, each node replaced by its entry in the table if it has one."""
    return [table.get(value, value) if type(value) is Expr else value for value in values]


@cache
def slot(position: int) -> Expr:
    """The symbol that stands for an argument of a traced function, or of a loop's body."""
    return Expr()
