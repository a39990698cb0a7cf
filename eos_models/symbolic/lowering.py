"""Reduces a graph to the operations that code is generated for.

Blocks are written out. Powers and series become multiplications, since `np.power` costs about ten.
"""

from collections.abc import Sequence
from itertools import pairwise

from .expression import Expr, Num, exponents, in_order, looked_up
from .functions import exp, log, sqrt
from .substitution import block_of, rebuild


def lower(outputs: Sequence[Num], known: dict[Expr, Num] | None = None) -> list[Num]:
    """`known` has the nodes that changed in earlier calls, and gains those that change now."""
    new = {} if known is None else known
    changed = new.keys()
    for item in in_order(outputs, new):
        if item.op == "power":
            new[item] = _power(looked_up(item.args, new)[0], float(item.args[1]))
        elif item.op == "series":
            base, *coefficients = looked_up(item.args, new)
            new[item] = _series(base, list(zip(coefficients, exponents(item), strict=True)))
        elif item.op == "result":
            block, position = block_of(item)
            new[item] = block.expanded(position, looked_up(item.args, new))
        elif not changed.isdisjoint(item.args):
            new[item] = rebuild(item, looked_up(item.args, new))
    return looked_up(outputs, new)


def _power(x: Num, t: float) -> Num:
    if t in (0.0, 1.0):
        return x if t else 1.0
    if not (8.0 * t).is_integer():
        return exp(t * log(x))
    if t < 0.0:
        return _power(1.0 / x, -t)
    if not t.is_integer():
        return _power(x, t // 1.0) * _power(sqrt(x), 2.0 * (t % 1.0))
    if t % 2.0:
        return _power(x, t - 1.0) * x
    half = _power(x, t / 2.0)
    return half * half


def _series(x: Num, terms: list[tuple[Num, float]]) -> Num:
    whole = [(n, t) for n, t in terms if t.is_integer()]
    total = _horner(x, [(n, t) for n, t in whole if t >= 0.0])
    total = total + _horner(1.0 / x, [(n, -t) for n, t in reversed(whole) if t < 0.0])
    return sum((n * _power(x, t) for n, t in terms if not t.is_integer()), total)


def _horner(x: Num, terms: list[tuple[Num, float]]) -> Num:
    """Horner's rule for rising exponents, which may have gaps."""
    if not terms:
        return 0.0
    total = terms[-1][0]
    for (_, higher), (n, t) in pairwise(reversed(terms)):
        total = total * _power(x, higher - t) + n
    return total * _power(x, terms[0][1])
