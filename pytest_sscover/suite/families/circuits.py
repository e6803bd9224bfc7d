"""Families that encode a circuit. A docstring of one is what `sscover families` shows."""

from collections.abc import Sequence
from itertools import pairwise

from .base import Clauses, Dice, Generated, at_least
from .hidden import flipped, xor

_KINDS = ("and", "and", "xor", "choice")
Gate = tuple[str, list[int]]
"""A kind and its operands: signed positions among the inputs and earlier gates, from 1."""


def miter(inputs: int, gates: int | None = None, mutate: bool = False, seed: int = 0) -> Generated:
    """A random circuit and a rewritten copy differ, as they can only if `mutate` breaks a gate."""
    count = 4 * inputs if gates is None else gates
    at_least(3, inputs=inputs)
    at_least(1, gates=count)
    dice = Dice(seed)
    clauses = flipped(dice, compared(dice, inputs, count, mutate))
    # How many more variables the gates take shows only in the clauses.
    return Generated(inputs, 50 * count, clauses)


def factoring(bits: int, seed: int = 0) -> Generated:
    """Find two odd factors, of `bits` bits each, of a product of two such numbers."""
    at_least(2, bits=bits)
    dice = Dice(seed)
    return Generated(
        4 * bits * bits - 2 * bits, 42 * bits * bits, flipped(dice, multiplied(dice, bits))
    )


class Circuit:
    """Gates as clauses. Each gate's sign is chosen so that making all variables true is a run."""

    def __init__(self, inputs: int) -> None:
        self.variables = inputs
        self.clauses: list[Sequence[int]] = []

    def all_of(self, *operands: int) -> int:
        output = self._output(min(operands) > 0)
        self.clauses += [[-output, operand] for operand in operands]
        self.clauses.append([*(-operand for operand in operands), output])
        return output

    def either(self, one: int, other: int) -> int:
        return -self.all_of(-one, -other)

    def xor(self, one: int, other: int) -> int:
        output = self._output((one > 0) != (other > 0))
        self.clauses += xor(one, other, -output)
        return output

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        output = self._output((then if condition > 0 else otherwise) > 0)
        for unless, operand in ((-condition, then), (condition, otherwise)):
            self.clauses += [[unless, -operand, output], [unless, operand, -output]]
        return output

    def gate(self, kind: str, a: int, b: int, c: int) -> int:
        if kind == "choice":
            return self.choice(a, b, c)
        return self.xor(a, b) if kind == "xor" else self.all_of(a, b)

    def rewritten_gate(self, kind: str, a: int, b: int, c: int) -> int:
        if kind == "and":
            return self.choice(a, b, a)
        then, otherwise = (-b, b) if kind == "xor" else (b, c)
        return self.either(self.all_of(a, then), self.all_of(-a, otherwise))

    def _output(self, true: bool) -> int:
        self.variables += 1
        return self.variables if true else -self.variables


def wired(dice: Dice, inputs: int, gates: int) -> Clauses:
    """A random circuit, with nothing asked of its outputs."""
    circuit, plan = Circuit(inputs), _plan(dice, inputs, gates)
    wires = list(range(1, inputs + 1))
    for kind, operands in plan:
        wires.append(circuit.gate(kind, *_picked(wires, operands)))
    return circuit.clauses


def compared(dice: Dice, inputs: int, gates: int, mutate: bool) -> Clauses:
    circuit, plan = Circuit(inputs), _plan(dice, inputs, gates)
    broken = dice.below(gates) if mutate else None
    left, right = list(range(1, inputs + 1)), list(range(1, inputs + 1))
    for number, (kind, operands) in enumerate(plan):
        left.append(circuit.gate(kind, *_picked(left, operands)))
        a, b, c = _picked(right, operands)
        right.append(circuit.rewritten_gate(kind, a, -b if number == broken else b, c))
    differences = [circuit.xor(left[p - 1], right[p - 1]) for p in _outputs(plan, inputs)]
    yield from circuit.clauses
    yield differences


def multiplied(dice: Dice, bits: int) -> Clauses:
    """Long multiplication, with the product fixed."""
    circuit, ends = Circuit(2 * bits), (1, bits, bits + 1, 2 * bits)
    digits = [v if v in ends else dice.signed(v) for v in range(1, 2 * bits + 1)]
    columns: list[list[int]] = [[] for _ in range(2 * bits + 1)]
    for i, one in enumerate(digits[:bits]):
        for j, other in enumerate(digits[bits:]):
            columns[i + j].append(circuit.all_of(one, other))
    for column, carries in pairwise(columns):
        while len(column) > 1:
            a, b = column.pop(0), column.pop(0)
            total = circuit.xor(a, b)
            if column:
                c = column.pop(0)
                carries.append(circuit.choice(total, c, a))
                total = circuit.xor(total, c)
            else:
                carries.append(circuit.all_of(a, b))
            column.append(total)
    yield from circuit.clauses
    yield from ([abs(digit)] for column in (ends, *columns) for digit in column)


def _plan(dice: Dice, inputs: int, gates: int) -> list[Gate]:
    """Operands are recent wires, which makes the circuit deep."""
    plan = []
    for wires in range(inputs, inputs + gates):
        recent = dice.distinct(3, min(wires, 2 * inputs))
        kind = _KINDS[dice.below(len(_KINDS))]
        plan.append((kind, [dice.signed(wires + 1 - back) for back in recent]))
    return plan


def _picked(wires: list[int], operands: list[int]) -> list[int]:
    return [wires[x - 1] if x > 0 else -wires[-x - 1] for x in operands]


def _outputs(plan: list[Gate], inputs: int) -> list[int]:
    """The positions of the gates that feed no other."""
    used = {abs(x) for kind, operands in plan for x in operands[: 3 if kind == "choice" else 2]}
    return [p for p in range(inputs + 1, inputs + len(plan) + 1) if p not in used]
