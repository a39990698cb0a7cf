"""Writes a graph as a function on vectors of states.

States that take different branches share a vector, so each operation has a mask of the states
that need it. A costly branch that none needs is skipped, and a loop ends when all have finished.
No state's result depends on its neighbours.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import cast

from ..symbolic.calculus import slot
from ..symbolic.codegen import Guard, guards_of
from ..symbolic.expression import LOGICAL, Expr, Num, in_order
from ..symbolic.programs import Graph
from .instructions import OPERATIONS, REAL, TRUE, Text, constant
from .rewriting import prepared

Linker = Callable[[object, int], tuple[int, int]]
"""The address of a kernel or of a named function, and the number of its results."""
_WORTH_SKIPPING = 12  # Operations
_CONDITIONS = {"where": 1, "logical_and": 2, "logical_xor": 2}  # Among the arguments


class Writer:
    """`link` compiles what the graph calls. A formula's arithmetic may be fused; a solver's not."""

    def __init__(self, link: Linker, exactly: bool) -> None:
        self.text, self.link, self.exactly = Text(fuses=not exactly), link, exactly
        self.room = 1

    def kernel(self, graph: Graph) -> str:
        """`body(frame)`. A frame is a row of vectors: the mask, the arguments, then the results."""
        text = self.text
        mask, *args = (text.load("%frame", i) for i in range(1 + len(graph.inputs)))
        results = _Scope(self, dict(zip(graph.inputs, args, strict=True)), mask).run(graph.outputs)
        for position, result in enumerate(results, 1 + len(args)):
            text.store(result, "%frame", position)
        text.lines.append("ret void")
        return text.function(
            "void @body(ptr noalias %frame)", f"%next = alloca {REAL}, i32 {self.room}"
        )

    def elementary(self, graph: Graph) -> str:
        (result,) = _Scope(self, {graph.inputs[0]: "%x"}, TRUE).run(graph.outputs)
        self.text.lines.append(f"ret {REAL} {result}")
        return self.text.function(f"{REAL} @body({REAL} %x)")


class _Scope:
    """The body of a function or of a loop."""

    def __init__(self, writer: Writer, known: dict[Expr, str], mask: str) -> None:
        self.writer, self.text, self.mask = writer, writer.text, mask
        self.names = {item: [name] for item, name in known.items()}
        self.masks: dict[Guard, str] = {frozenset(): mask}

    def run(self, outputs: Sequence[Num], conditions: int = 0) -> list[str]:
        """The results, of which so many come first that are conditions."""
        outputs = prepared(tuple(outputs), self.writer.exactly)
        self.order = in_order(outputs)
        guards = guards_of(self.order, outputs)
        work = [item for item in self.order if item.args]
        last_use = {arg: i for i, item in enumerate(work) for arg in item.args}
        last_use |= dict.fromkeys(outputs, len(work))
        done = 0
        for guard, group in groupby(work, guards.__getitem__):
            items = list(group)
            done += len(items)
            cost = sum(1 if item.op in (*OPERATIONS, "item") else _WORTH_SKIPPING for item in items)
            if guard and cost >= _WORTH_SKIPPING:
                kept = [item for item in items if last_use[item] >= done]
                self._unless_unneeded(items, self._mask(guard), kept)
            else:
                self._write(items, self.mask)
        return self._named(outputs, conditions)

    def _named(self, values: Sequence[Num], conditions: int) -> list[str]:
        return [*map(self._condition, values[:conditions]), *map(self._number, values[conditions:])]

    def _number(self, value: Num) -> str:
        if type(value) is not Expr:
            return constant(float(value))
        name = self.names[value][0]
        return self.text.operation("bits_and", name, constant(1.0)) if value.op in LOGICAL else name

    def _condition(self, value: Num) -> str:
        if type(value) is not Expr:
            return TRUE if value else constant(0.0)
        name = self.names[value][0]
        return name if value.op in LOGICAL else self.text.operation("unequal", name, constant(0.0))

    def _mask(self, guard: Guard) -> str:
        if guard not in self.masks:
            position, side = max(guard)
            condition = self._condition(self.order[position])
            if not side:
                condition = self.text.operation("logical_xor", condition, TRUE)
            outer = self._mask(guard - {(position, side)})
            self.masks[guard] = self.text.operation("logical_and", outer, condition)
        return self.masks[guard]

    def _unless_unneeded(self, items: list[Expr], mask: str, kept: list[Expr]) -> None:
        text = self.text
        before, needed, after = text.block, text.fresh(), text.fresh()
        text.lines.append(f"br i1 {text.anywhere(mask)}, label %{needed}, label %{after}")
        text.begin(needed)
        self._write(items, mask)
        last = text.block
        text.lines.append(f"br label %{after}")
        text.begin(after)
        for item in kept:
            self.names[item] = [
                text.put(f"phi {REAL} [{name}, %{last}], [zeroinitializer, %{before}]")
                for name in self.names[item]
            ]

    def _write(self, items: list[Expr], mask: str) -> None:
        for item in items:
            op, args = item.op, self._named(item.args, _CONDITIONS.get(item.op, 0))
            if op == "item":
                results = [self.names[cast("Expr", item.args[0])][int(item.data[0])]]
            elif op in OPERATIONS:
                results = [self.text.operation(op, *args)]
            elif op == "call":
                results = self._call(item.data[0], [mask, *args])
            elif op == "loop":
                results = self._loop(int(item.data[0]), item.data[1:], args, mask)
            else:
                address, on_vectors = self.writer.link(op, 1)
                function = f"inttoptr (i64 {address} to ptr)({REAL} {args[0]})"
                results = [
                    self.text.put(f"call {REAL} {function} nounwind willreturn memory(none)")
                    if on_vectors
                    else self.text.each(address, args[0])
                ]
            self.names[item] = results

    def _call(self, kernel: object, args: list[str]) -> list[str]:
        address, count = self.writer.link(kernel, len(args) - 1)
        self.writer.room = max(self.writer.room, len(args) + count)
        for position, arg in enumerate(args):
            self.text.store(arg, "%next", position)
        self.text.lines.append(f"call void inttoptr (i64 {address} to ptr)(ptr %next)")
        return [self.text.load("%next", len(args) + i) for i in range(count)]

    def _loop(self, most: int, body: Sequence[Num], args: list[str], mask: str) -> list[str]:
        text, count = self.text, len(body) - 1
        before, head, after = text.block, text.fresh(), text.fresh()
        text.lines.append(f"br label %{head}")
        text.begin(head)
        first_line = len(text.lines)
        steps, active, *state = (f"%{text.fresh()}" for _ in range(2 + count))
        known = {slot(i): name for i, name in enumerate([*state, *args[count:]])}
        again, *moved = _Scope(self.writer, known, active).run(body, 1)
        results = [text.operation("logical_and", active, again)]
        results += [
            text.operation("where", active, *both) for both in zip(moved, state, strict=True)
        ]
        taken = text.put(f"add i32 {steps}, 1")
        allowed = text.put(f"icmp slt i32 {taken}, {most}")
        repeat = text.put(f"and i1 {allowed}, {text.anywhere(results[0])}")
        text.lines.append(f"br i1 {repeat}, label %{head}, label %{after}")
        variables = [("i32", steps, "0", taken)]
        variables += zip(
            [REAL] * len(results), [active, *state], [mask, *args], results, strict=False
        )
        for line, (kind, name, first, later) in enumerate(variables, first_line):
            text.lines[line] = f"{name} = phi {kind} [{first}, %{before}], [{later}, %{text.block}]"
        text.begin(after)
        return [text.operation("bits_and", results[0], constant(1.0)), *results[1:]]
