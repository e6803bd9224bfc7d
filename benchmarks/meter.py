"""Our engines' own count of operations beside their instructions, as the table of docs/costs.md."""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from processes import Command

from pytest_sscover.analysis.growth import fit
from pytest_sscover.core.grouping import grouped
from pytest_sscover.storage.results import read_results

MANIFEST = """
solver: [ssc-literal, ssc]
count: instructions
generate:
  - {family: horn, variables: [100, 200, 400, 800]}
  - {family: pigeonhole, holes: [4, 6, 8, 10]}
  - {family: extensions, rounds: [40, 80, 160, 320]}
  - {family: restarts, copies: [32, 64, 128, 256]}
reference_timeout: 2
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "meter.suite.yaml").write_text(MANIFEST)
        Command([sys.executable, "-m", "pytest", "--sscover-results=r.jsonl"], folder).seconds()
        records = read_results(folder / "r.jsonl").records
    print("| family | N | engine | operations | instructions | instructions per operation |")
    print("|---|--:|---|--:|--:|--:|")
    for (family, engine), own in grouped(records, lambda r: (r.family, r.solver)).items():
        reported = [replace(record, operations=sum(record.by_kind.values())) for record in own]
        first, last = ((own[i].operations or 0) / (reported[i].operations or 1) for i in (0, -1))
        slopes = f"N^{fit(reported).slope:.2f} | N^{fit(own).slope:.2f}"
        sizes = f"{own[0].size:,} to {own[-1].size:,}"
        print(f"| {family} | {sizes} | `{engine}` | {slopes} | {first:.3g} to {last:.3g} |")


if __name__ == "__main__":
    main()
