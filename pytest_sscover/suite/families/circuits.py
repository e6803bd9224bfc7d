"""Families that encode a Boolean circuit as clauses. A gate here is a logic gate.

The clauses of a `Circuit` hold when every variable is true, and a family hides that assignment by
flipping signs at random. `sscover families` shows the docstring of each family to the user.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .base import Clauses, Dice, Generated, require_at_least
from .hidden import with_random_signs, xor_clauses

# "and" is listed twice so that half of the random gates are of that kind.
_GATE_KINDS = ("and", "and", "xor", "choice")


def miter(inputs: int, gates: int | None = None, mutate: bool = False, seed: int = 0) -> Generated:
    """A random circuit and a rewritten copy differ, as they can only if `mutate` breaks a gate."""
    gate_count = 4 * inputs if gates is None else gates
    require_at_least(3, inputs=inputs)
    require_at_least(1, gates=gate_count)
    dice = Dice(seed)
    clauses = with_random_signs(dice, miter_clauses(dice, inputs, gate_count, mutate))
    # The number of the gates' variables is known only once the clauses are built.
    return Generated(variables=inputs, literals=50 * gate_count, clauses=clauses)


def factoring(bits: int, seed: int = 0) -> Generated:
    """Find two odd factors, of `bits` bits each, of a product of two such numbers."""
    require_at_least(2, bits=bits)
    dice = Dice(seed)
    clauses = with_random_signs(dice, multiplier_clauses(dice, bits))
    return Generated(
        variables=4 * bits * bits - 2 * bits, literals=42 * bits * bits, clauses=clauses
    )


class Circuit:
    """A Boolean circuit that is encoded as clauses, gate by gate.

    Each gate gets a new variable. The sign of the gate's output literal is chosen so that the
    clauses hold when every variable is true.
    """

    def __init__(self, inputs: int) -> None:
        self.variables = inputs
        self.clauses: list[Sequence[int]] = []

    def all_of(self, *operands: int) -> int:
        """Add an AND gate, and return its output literal."""
        output = self._new_output(positive=min(operands) > 0)
        self.clauses += [[-output, operand] for operand in operands]
        self.clauses.append([*(-operand for operand in operands), output])
        return output

    def either(self, one: int, other: int) -> int:
        """Add an OR gate, and return its output literal."""
        return -self.all_of(-one, -other)

    def xor(self, one: int, other: int) -> int:
        """Add an XOR gate, and return its output literal."""
        output = self._new_output(positive=(one > 0) != (other > 0))
        self.clauses += xor_clauses(one, other, -output)
        return output

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        """Add an if-then-else gate, and return its output literal."""
        selected = then if condition > 0 else otherwise
        output = self._new_output(positive=selected > 0)
        for unless, operand in ((-condition, then), (condition, otherwise)):
            self.clauses += [[unless, -operand, output], [unless, operand, -output]]
        return output

    def gate(self, kind: str, a: int, b: int, c: int) -> int:
        """Add a gate of the kind "and", "xor" or "choice", and return its output literal.

        Only a "choice" gate uses the operand `c`.
        """
        if kind == "choice":
            return self.choice(a, b, c)
        if kind == "xor":
            return self.xor(a, b)
        return self.all_of(a, b)

    def rewritten_gate(self, kind: str, a: int, b: int, c: int) -> int:
        """Add a gate, rewritten in other kinds of gate, and return its output literal."""
        if kind == "and":
            return self.choice(a, b, a)
        then, otherwise = (-b, b) if kind == "xor" else (b, c)
        return self.either(self.all_of(a, then), self.all_of(-a, otherwise))

    def _new_output(self, *, positive: bool) -> int:
        self.variables += 1
        return self.variables if positive else -self.variables


class _PlannedGate(NamedTuple):
    """A gate of a random circuit, before it is encoded."""

    kind: str
    operands: list[int]
    """The three operands, as positions among the circuit's inputs and earlier gates.

    Positions count from 1. A minus sign negates the operand.
    """

    def literals(self, wires: list[int]) -> list[int]:
        """Return the operands as literals, given those of the earlier wires."""
        return [wires[x - 1] if x > 0 else -wires[-x - 1] for x in self.operands]


def random_circuit_clauses(dice: Dice, inputs: int, gates: int) -> Clauses:
    """Return the clauses of a random circuit, with no constraint on its outputs."""
    circuit = Circuit(inputs)
    wires = list(range(1, inputs + 1))
    for gate in _random_plan(dice, inputs, gates):
        wires.append(circuit.gate(gate.kind, *gate.literals(wires)))
    return circuit.clauses


def miter_clauses(dice: Dice, inputs: int, gates: int, mutate: bool) -> Clauses:
    """Yield clauses that say that a random circuit and a rewritten copy differ in some output.

    The two circuits are equivalent unless `mutate` is set, which negates an operand of one gate.
    """
    circuit = Circuit(inputs)
    plan = _random_plan(dice, inputs, gates)
    mutated_index = dice.below(gates) if mutate else None
    original_wires = list(range(1, inputs + 1))
    copy_wires = list(range(1, inputs + 1))
    for index, gate in enumerate(plan):
        original_wires.append(circuit.gate(gate.kind, *gate.literals(original_wires)))
        a, b, c = gate.literals(copy_wires)
        if index == mutated_index:
            b = -b
        copy_wires.append(circuit.rewritten_gate(gate.kind, a, b, c))
    differences = [
        circuit.xor(original_wires[position - 1], copy_wires[position - 1])
        for position in _output_positions(plan, inputs)
    ]
    yield from circuit.clauses
    yield differences


def multiplier_clauses(dice: Dice, bits: int) -> Clauses:
    """Yield the clauses of a long multiplication, with its product fixed.

    The product is that of two random factors of `bits` bits, whose lowest and highest bits are 1.
    """
    circuit = Circuit(2 * bits)
    end_bits = (1, bits, bits + 1, 2 * bits)
    digits = [bit if bit in end_bits else dice.signed(bit) for bit in range(1, 2 * bits + 1)]
    columns: list[list[int]] = [[] for _ in range(2 * bits + 1)]
    for i, one in enumerate(digits[:bits]):
        for j, other in enumerate(digits[bits:]):
            columns[i + j].append(circuit.all_of(one, other))
    for column, next_column in pairwise(columns):
        _add_up(circuit, column, next_column)
    yield from circuit.clauses
    for fixed_digits in (end_bits, *columns):
        for digit in fixed_digits:
            yield [abs(digit)]


def _add_up(circuit: Circuit, column: list[int], carries: list[int]) -> None:
    """Add a column of bits down to one with full and half adders, and append to `carries`."""
    while len(column) > 1:
        a = column.pop(0)
        b = column.pop(0)
        total = circuit.xor(a, b)
        if column:
            c = column.pop(0)
            carries.append(circuit.choice(total, c, a))
            total = circuit.xor(total, c)
        else:
            carries.append(circuit.all_of(a, b))
        column.append(total)


def _random_plan(dice: Dice, inputs: int, gates: int) -> list[_PlannedGate]:
    """Draw the gates of a circuit. Their operands are recent wires, so the circuit is deep."""
    plan = []
    for wire_count in range(inputs, inputs + gates):
        distances = dice.distinct(3, min(wire_count, 2 * inputs))
        kind = dice.choice(_GATE_KINDS)
        operands = [dice.signed(wire_count + 1 - distance) for distance in distances]
        plan.append(_PlannedGate(kind, operands))
    return plan


def _output_positions(plan: list[_PlannedGate], inputs: int) -> list[int]:
    """Return the positions of a circuit's outputs: the gates that feed no other gate."""
    used: set[int] = set()
    for gate in plan:
        arity = 3 if gate.kind == "choice" else 2
        used.update(map(abs, gate.operands[:arity]))
    gate_positions = range(inputs + 1, inputs + len(plan) + 1)
    return [position for position in gate_positions if position not in used]
