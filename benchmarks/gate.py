"""How often a gate is red: run pytest with the same arguments many times, idle or under load."""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.gates import MeasuredGate
from pytest_sscover.core.grouping import grouped
from pytest_sscover.storage.results import read_results

# Bursts disturb a gate more than an even load does.
_BUSY = """
import random, time
while True:
    end = time.monotonic() + random.uniform(0, 2)
    while time.monotonic() < end: pass
    time.sleep(random.uniform(0, 0.5))
"""


def one_run(arguments: list[str]) -> tuple[int, MeasuredGate]:
    """Run pytest, and give its exit status and its one gate."""
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder, "results.jsonl")
        command = [sys.executable, "-m", "pytest", f"--sscover-results={results}", *arguments]
        status = subprocess.run(command, capture_output=True, check=False).returncode
        [gate] = assess(read_results(results).records).gates
    return status, gate


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--busy", type=int, default=0, help="how many processes load the machine")
    parser.add_argument("--shards", action="store_true", help="give each run other formulas")
    options, for_pytest = parser.parse_known_args()
    with ExitStack() as cleanup:
        for _ in range(options.busy):
            busy = cleanup.enter_context(subprocess.Popen([sys.executable, "-c", _BUSY]))
            cleanup.callback(busy.kill)
        runs = []
        for number in range(1, options.runs + 1):
            shard = [f"--sscover-shard={number}/{options.runs}"] if options.shards else []
            runs.append(one_run([*shard, *for_pytest]))
    print(f"exit statuses {dict(Counter(status for status, _ in runs))}")
    measurements = [measurement for _, gate in runs for measurement in gate.measurements]
    for unit, of_unit in grouped(measurements, lambda measurement: measurement.unit).items():
        ratios = [measurement.ratio.value for measurement in of_unit if measurement.ratio]
        exceeded = sum(measurement.exceeded for measurement in of_unit)
        if ratios:
            span = f"from {min(ratios):.4f} to {max(ratios):.4f}"
            print(f"{unit}: ratios {span}, and {exceeded} shown to be past the limit")


if __name__ == "__main__":
    main()
