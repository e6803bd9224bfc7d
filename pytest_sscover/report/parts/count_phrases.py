"""Counts of records, in the words that every report uses."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence, Set
from typing import get_args

from ...analysis.runs import SETBACKS
from ...core.record import DEFAULT_DEGREE, FAULTS, Fault, Reason, Record
from ...core.text import plural


def case_of(record: Record) -> Hashable:
    """The same for the runs of a repeated case."""
    return record.key[:-1]


def share(some: Iterable[Record], of: Sequence[Record]) -> str:
    """As "3 of 8 formulas". Where several solvers count together, each formula is several cases."""
    part, whole = (len(set(map(case_of, records))) for records in (some, of))
    nouns = {"sequence" if record.calls else "formula" for record in of}
    noun = nouns.pop() if len(nouns) == len({record.label for record in of}) == 1 else "case"
    return f"{part:,} of {plural(whole, noun)}"


def over_budget(record: Record) -> bool:
    return "over-budget" in record.faults


def errors(records: Sequence[Record]) -> str:
    """The wrong answers that there is evidence for."""
    plain = [record for record in records if not record.calls]
    sequences = [record for record in records if record.calls]
    own = [r for r in plain if r.verdict and r.truth]
    found = []
    for truth, said in (("sat", "unsat"), ("unsat", "sat")):
        if wrong := len({case_of(record) for record in own if f"false-{said}" in record.faults}):
            total = len({case_of(record) for record in own if record.truth == truth})
            formulas = plural(total, f"{truth}isfiable formula")
            found.append(f"{wrong:,} of {formulas} called {said}isfiable")
    if bad_models := sum("bad-model" in record.faults for record in plain):
        found.append(plural(bad_models, "bad model"))
    if refuting := {case_of(record) for record in sequences if record.refutes}:
        total = len(set(map(case_of, sequences)))
        found.append(f"a wrong answer in {len(refuting):,} of {plural(total, 'sequence')}")
    return "; ".join(found)


def tally(records: Iterable[Record], but: Set[Fault] = frozenset()) -> list[tuple[int, str]]:
    """How often each fault occurs."""
    counts = Counter(
        (FAULTS.index(fault), " (allowed)" if record.allowed and fault in record.failures else "")
        for record in records
        for fault in set(record.faults) - but
    )
    return [(count, FAULTS[index] + mark) for (index, mark), count in sorted(counts.items())]


def tally_reasons(records: Iterable[Record]) -> list[tuple[int, str]]:
    """How many of the records are red for each reason."""
    counts = Counter(reason for record in records for reason in record.why_red)
    return [(counts[reason], reason) for reason in get_args(Reason) if counts[reason]]


def setbacks(faults: Iterable[Fault | None]) -> str:
    """The words for faults that each cost one formula, as "wrong on 3, crashed on 1"."""
    counts = Counter(SETBACKS[fault] for fault in faults if fault)
    return ", ".join(f"{words} on {count:,}" for words, count in counts.most_common())


def constants(records: Sequence[Record], *, counts: bool = False) -> str:
    """The bounds that the records were held to, in brackets."""
    bounds = Counter((record.degree, c) for record in records if (c := record.c))
    cubic = all(degree == DEFAULT_DEGREE for degree, _ in bounds)
    shares = []
    for (degree, c), count in sorted(bounds.items()):
        bound = f"{c:g}" if cubic else f"{c:g}*N^{degree:g}"
        shares.append(f"{bound} on {count:,}" if counts and len(bounds) > 1 else bound)
    return f" ({'c = ' if cubic else ''}{', '.join(shares)})" if shares else ""
