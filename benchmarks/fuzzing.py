"""How many of the faulty solver's faults `sscover fuzz` finds, and how soon, as a Markdown table.

python benchmarks/fuzzing.py [--incremental] [--seeds 1 2 3] [--seconds 30] [FAULT ...]
"""

import os
import re
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from faulty.faults import FAULTS, INCREMENTAL_FAULTS

SOUND = "sound"
PLAIN = ("--solver=faulty:solve",)
INCREMENTAL = "--incremental", "--solver=faulty.incremental:Solver"


def first_find(
    solver: tuple[str, ...], fault: str, seed: int, seconds: float
) -> tuple[float, str] | None:
    """When the fuzzer met its first find, and of what kind that is."""
    with TemporaryDirectory() as folder:
        options = f"--seed={seed}", f"--seconds={seconds}", f"--out={folder}", "--finds=1"
        run = subprocess.run(
            [sys.executable, "-m", "pytest_sscover", "fuzz", *solver, *options],
            cwd=Path(__file__).parent,
            env=os.environ | {"FAULT": "" if fault == SOUND else fault},
            capture_output=True,
            text=True,
        )
    if run.returncode == 0:
        return None
    if not (met := re.search(r"first find was met after ([\d.]+) s", run.stdout)):
        sys.exit(f"the fuzzer failed on {fault}:\n{run.stderr}")
    return float(met[1]), run.stdout.partition(",")[0]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("faults", nargs="*", metavar="FAULT")
    parser.add_argument("--incremental", action="store_true")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    solver, faults = (INCREMENTAL, INCREMENTAL_FAULTS) if arguments.incremental else (PLAIN, FAULTS)
    arguments.faults = arguments.faults or [*faults, SOUND]
    if unknown := set(arguments.faults) - {*faults, SOUND}:
        parser.error(f"there is no fault {min(unknown)!r}; choose from {', '.join(faults)}")

    print("| fault | seen as |", *(f"seed {seed} |" for seed in arguments.seeds))
    print("|---|---|" + "--:|" * len(arguments.seeds))
    scores = [0] * len(arguments.seeds)
    for fault in arguments.faults:
        finds = [first_find(solver, fault, seed, arguments.seconds) for seed in arguments.seeds]
        kinds = ", ".join(sorted({find[1] for find in finds if find}))
        nothing = "no find" if fault == SOUND else "missed"
        cells = (f"{find[0]:.1f} s |" if find else f"{nothing} |" for find in finds)
        print(f"| {fault} | {kinds} |", *cells, flush=True)
        if fault != SOUND:
            scores = [score + bool(find) for score, find in zip(scores, finds, strict=True)]
    total = sum(fault != SOUND for fault in arguments.faults)
    print("| found | |", *(f"{score} of {total} |" for score in scores))


if __name__ == "__main__":
    main()
