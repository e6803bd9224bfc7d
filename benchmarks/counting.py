"""What counting instructions costs, beside one plain run and one run of Valgrind by hand."""

import sys
import tempfile
from pathlib import Path

from processes import Command

from pytest_sscover.suite.families.randomised import random_ksat
from solver import write_dimacs

CASES = 20
VALGRIND = "valgrind", "-q", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=out"
DPLL = Path(__file__).resolve().parents[1] / "examples" / "dpll"
_AS_A_SCRIPT = f"""
import sys, types
sys.path.insert(0, {str(DPLL)!r})
from my_dpll import solve
rows = [line.split() for line in open(sys.argv[1]) if line[0] != "p"]
solve([list(map(int, row[:-1])) for row in rows], types.SimpleNamespace(compare=id, assign=id))
sys.exit(20)
"""
# For each solver: the variables and ratio of its formulas, which are all unsatisfiable; its entry
# in a manifest; and its command by hand.
SOLVERS = {
    "CaDiCaL": (170, 4.9, "cadical", ["cadical", "-q"]),
    "a script around CaDiCaL": (
        170,
        4.9,
        "{name: script, command: [sh, -c, 'cadical -q {cnf}; exit $?']}",
        ["sh", "-c", "cadical -q $0; exit $?"],
    ),
    "the DPLL function": (
        40,
        6,
        f"{{name: dpll, python: 'my_dpll:solve', folder: '{DPLL}'}}",
        [sys.executable, "-c", _AS_A_SCRIPT],
    ),
}


def main() -> None:
    print("| solver | `pytest` | by hand | ratio |\n|---|--:|--:|--:|")
    for name, (variables, ratio, entry, words) in SOLVERS.items():
        with tempfile.TemporaryDirectory() as temporary:
            folder, by_hand = Path(temporary), 0.0
            for seed in range(CASES):
                write_dimacs(random_ksat(variables, ratio=ratio, seed=seed), folder / f"{seed}.cnf")
                for prefix in ((), (*VALGRIND, "--trace-children=yes", "--log-file=log")):
                    by_hand += Command([*prefix, *words, f"{seed}.cnf"], folder, 20).seconds()
            manifest = f"files: '*.cnf'\ncount: instructions\nsolver: {entry}\n"
            (folder / "counted.suite.yaml").write_text(manifest)
            ours = Command([sys.executable, "-m", "pytest", "-q"], folder).seconds()
        print(f"| {name} | {ours:.1f} s | {by_hand:.1f} s | {ours / by_hand:.2f}× |", flush=True)


if __name__ == "__main__":
    main()
