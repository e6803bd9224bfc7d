"""Records and a manifest that several test files use, and a way to compare stored records."""

from dataclasses import replace

from pytest_sscover.core.record import Record

PASS = Record(
    suite="s",
    instance="i",
    digest="d",
    solver="mine",
    size=10,
    verdict="sat",
    reference="sat",
    operations=100,
    bound=1000,
    faults=(),
)
SWEEP = """
solver: [ssc, {name: ssc, options: {rescan: true}}]
max_exponent: 3
generate:
  - {family: restarts, copies: [8, 16, 32, 64]}
  - {family: planted-ksat, variables: 20, seeds: 4}
"""


def sweep(counts):
    """The records of a sweep, from the count of operations at each size."""
    return [
        replace(PASS, instance=str(size), size=size, operations=count, sweep="w")
        for size, count in counts.items()
    ]


def comparable(records):
    """The records in a fixed order, with zeros for what differs between runs or files."""
    zeros = dict.fromkeys(["seconds", "cpu_seconds", "peak_memory", "started"], 0)
    zeros |= dict.fromkeys(["shard", "planned"], 0)
    ordered = sorted(records, key=lambda record: (record["instance"], str(record["options"])))
    return [record | zeros for record in ordered]
