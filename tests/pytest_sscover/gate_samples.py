"""The records of a solver and its baseline, for the tests of the gate and of its reports."""

from dataclasses import replace

from pytest_sscover.core.record import Gate, Record

RIGHT = Record(
    suite="s", manifest="s.suite.yaml", instance="", solver="old", verdict="sat", reference="sat",
    timeout=60, faults=(),
)  # fmt: skip
LATE = {"verdict": None, "faults": ("timeout",), "allow": ("timeout",), "seconds": 60}
WRONG = {"verdict": "unsat", "faults": ("false-unsat",)}
CRASH = {"verdict": None, "faults": ("crash",)}


def side(field, costs, **fields):
    """One solver's records, each with a cost in `field`. A cost may be a dict of fields too."""
    measured = (cost if isinstance(cost, dict) else {field: cost} for cost in costs)
    suite = fields.get("suite", "s")
    return [
        replace(RIGHT, instance=f"f{n}", **{"digest": f"{suite}{n}"} | fields | measurements)
        for n, measurements in enumerate(measured)
    ]


def both(field, old, new, limit=0.02, across_suites=False, **fields):
    """The records of the baseline "old", and of "new", which is held against it."""
    gate = Gate(baseline="old", max_slowdown=limit, across_suites=across_suites)
    return side(field, old, **fields) + side(field, new, solver="new", gates=(gate,), **fields)


def counts(old, new, **more):
    """The records of both solvers, from their counts of operations."""
    return both("operations", old, new, **more)


def times(old, new, **more):
    """The records of both solvers, from their seconds."""
    return both("seconds", old, new, **more)


def against_a_twin(old, new, **more):
    """The records of both solvers, from their counts, where the baseline is a twin."""
    records = counts(old, new, **more)
    return [replace(record, commit=None if record.gates else "abc") for record in records]


def searched(operations, conflicts):
    """The fields of each run, from its count and its conflicts."""
    return [
        {"operations": count, "statistics": {"conflicts": number}}
        for count, number in zip(operations, conflicts, strict=True)
    ]


def megabytes(old, new, limit=0.2, seconds=1):
    """The records of both solvers, from their peak memory, under a limit on that alone."""
    gate = Gate(baseline="old", max_memory_growth=limit)
    peaks = (
        [mb if isinstance(mb, dict) else int(mb * 10**6) for mb in each] for each in (old, new)
    )
    records = both("peak_memory", *peaks, seconds=seconds)
    return [replace(record, gates=(gate,)) if record.gates else record for record in records]
