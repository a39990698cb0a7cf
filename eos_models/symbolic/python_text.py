"""Writes a formula as a Python function of floats.

The text holds only operation names, numbered variables and float literals.
"""

from collections import Counter
from itertools import chain
from types import CodeType
from typing import NamedTuple

from .branches import Guard
from .expression import INFIX, LOGICAL, Expr, Num
from .operations import Operations

_LONGEST = 300  # Characters of an expression that is written inside another. Python limits nesting.
_BINDING = {"add": 0, "subtract": 0, "multiply": 1, "divide": 1}
"""How tightly each operator binds. Needless brackets would make compiling half as slow again."""
_VARIABLE = 2  # It binds more tightly than any.


class PythonCode(NamedTuple):
    function: CodeType
    inner: dict[str, Expr]
    """The loops and the parts set apart, by the name of what must give the code of each."""


def as_python(operations: Operations) -> PythonCode:
    """Arithmetic that is used once gets no variable, so it is quicker to compile and to run."""
    inputs, outputs, order, guards = operations
    names: dict[Num, str] = {item: f"a{position}" for position, item in enumerate(inputs)}
    uses = Counter(chain(outputs, *(item.args for item in order)))
    lines, inner = [f"def formula({', '.join(names.values())}):"], {}
    binding: dict[Num, int] = {}
    current: Guard = frozenset()
    for position, item in enumerate(order):
        if not item.args:
            continue
        op, args = item.op, [names[a] if type(a) is Expr else repr(a) for a in item.args]
        if op in INFIX:
            a, b = item.args
            left = f"({args[0]})" if binding.get(a, _VARIABLE) < _BINDING[op] else args[0]
            right = f"({args[1]})" if binding.get(b, _VARIABLE) <= _BINDING[op] else args[1]
            text = f"{left} {INFIX[op]} {right}"
            if uses[item] == 1 and len(text) < _LONGEST:
                names[item], binding[item] = text, _BINDING[op]
                continue
        else:
            text = _text(item, args, f"inner_{position}")
            if op in ("loop", "apart"):
                inner[f"inner_{position}"] = item
        if guards[item] != current and (current := guards[item]):
            tests = (("" if side else "not ") + names[c] for c, side in operations.branches(item))
            lines.append(f"if {' and '.join(tests)}:")
        names[item] = f"t{position}"
        lines.append(f"{'    ' if current else ''}t{position} = {text}")
    lines.append(f"return {', '.join(names[x] if type(x) is Expr else repr(x) for x in outputs)}")
    module = compile("\n    ".join(lines), "<traced formula>", "exec")
    return PythonCode(next(c for c in module.co_consts if isinstance(c, CodeType)), inner)


def _text(item: Expr, args: list[str], inner: str) -> str:
    """`inner` names what gives the code of the operation's body, if it has one."""
    if item.op in LOGICAL:
        return f"{args[0]} {LOGICAL[item.op]} {args[1]}"
    if item.op == "where":
        return "{1} if {0} else {2}".format(*args)
    if item.op in ("minimum", "maximum"):
        sign = "<" if item.op == "minimum" else ">"
        return "a if (a := {0}) {2} (b := {1}) or a != a else b".format(*args, sign)
    if item.op == "loop":
        most, *body = item.data
        return f"loop({inner}(), {most}, {len(body) - 1}, {', '.join(args)})"
    if item.op == "apart":
        return f"{inner}()({', '.join(args)})"
    if item.op == "item":
        return f"{args[0]}[{item.data[0]}]"
    return f"{item.op}({args[0]})"
