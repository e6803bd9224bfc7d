"""Writes the .cnf files in this folder. They are checked in; this shows how they were made."""

from itertools import combinations, count, product
from pathlib import Path

from solver import write_dimacs

SMALL_SUDOKU = "1... ..3. .4.. ...2"
SUDOKU = "1..4..7.. .5..8..2. ..9..3..6 2..5..8.. .6..9..3. ..1..4..7 3..6..9.. .7..1..4. ..2..5..8"


def sudoku(puzzle):
    rows = puzzle.split()
    side = len(rows)
    box, places = round(side**0.5), range(side)

    def holds(row, column, digit):
        return 1 + (row * side + column) * side + digit

    for a, b in product(places, repeat=2):
        top, left = a // box * box, a % box * box
        for group in (
            [holds(a, b, digit) for digit in places],
            [holds(a, column, b) for column in places],
            [holds(row, a, b) for row in places],
            [holds(top + i // box, left + i % box, b) for i in places],
        ):
            yield group
            yield from ([-x, -y] for x, y in combinations(group, 2))
        if rows[a][b] != ".":
            yield [holds(a, b, int(rows[a][b]) - 1)]


class Circuit:
    """Gates in the Tseitin encoding."""

    def __init__(self):
        self.clauses = []
        self.wire = count(1).__next__
        self.zero = self.wire()
        self.clauses.append([-self.zero])

    def wires(self, width):
        return [self.wire() for _ in range(width)]

    def both(self, a, b):
        out = self.wire()
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def either(self, a, b):
        return -self.both(-a, -b)

    def differ(self, a, b):
        out = self.wire()
        self.clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        return out

    def add(self, xs, ys, carry_out):
        carry, total = self.zero, []
        for x, y in zip(xs, ys, strict=True):
            total.append(self.differ(self.differ(x, y), carry))
            carry = carry_out(x, y, carry)
        return [*total, carry]

    def propagated(self, x, y, carry):
        return self.either(self.both(x, y), self.both(self.differ(x, y), carry))

    def majority(self, x, y, carry):
        return self.both(self.either(x, y), self.either(self.both(x, y), carry))

    def faulty(self, x, y, carry):
        return self.both(self.either(x, y), self.either(x, carry))


def adder_miter(width, other_carry):
    """Satisfiable if two ripple-carry adders differ on some input."""
    circuit = Circuit()
    xs, ys = circuit.wires(width), circuit.wires(width)
    one = circuit.add(xs, ys, circuit.propagated)
    other = circuit.add(xs, ys, getattr(circuit, other_carry))
    circuit.clauses.append(list(map(circuit.differ, one, other)))
    return circuit.clauses


def factoring(number, width):
    """Satisfiable if the number is a product of two numbers of `width` bits."""
    circuit = Circuit()
    xs, high, bits = circuit.wires(width), [circuit.zero] * width, []
    for y in circuit.wires(width):
        low, *high = circuit.add(high, [circuit.both(x, y) for x in xs], circuit.majority)
        bits.append(low)
    circuit.clauses += ([bit if number >> i & 1 else -bit] for i, bit in enumerate(bits + high))
    return circuit.clauses


if __name__ == "__main__":
    for name, clauses in {
        "sudoku-4": sudoku(SMALL_SUDOKU),
        "sudoku-9": sudoku(SUDOKU),
        "adder-miter-4": adder_miter(4, "majority"),
        "adder-miter-16": adder_miter(16, "majority"),
        "adder-miter-8-faulty": adder_miter(8, "faulty"),
        "factor-143": factoring(143, 4),
        "factor-1009": factoring(1009, 6),
    }.items():
        write_dimacs(clauses, Path(__file__).with_name(f"{name}.cnf"))
