"""Phrases that count records, such as "3 of 8 formulas", shared by every report."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence, Set
from typing import NamedTuple, get_args

from ...analysis.runs import SETBACKS
from ...core.faults import FAULTS, Fault, Reason
from ...core.record import DEFAULT_DEGREE, Record
from ...utils.text import plural


class Occurrences(NamedTuple):
    """The number of records that have one fault, or that are red for one reason."""

    records: int
    name: str

    def __str__(self) -> str:
        return f"{self.records:,} {self.name}"


def case_of(record: Record) -> Hashable:
    """Return a key that is equal for the repeated runs of one case."""
    return record.key[:-1]


def share(part: Iterable[Record], whole: Sequence[Record]) -> str:
    """Return a phrase such as "3 of 8 formulas", in which repeated runs count once.

    The noun is "case" if `whole` has several solvers, or both formulas and sequences.
    """
    nouns = {"sequence" if record.calls else "formula" for record in whole}
    solvers = {record.label for record in whole}
    noun = nouns.pop() if len(nouns) == 1 and len(solvers) == 1 else "case"
    return f"{_case_count(part):,} of {plural(_case_count(whole), noun)}"


def over_budget(record: Record) -> bool:
    """Return whether the record's count is above its bound."""
    return "over-budget" in record.faults


def wrong_answers_text(records: Sequence[Record]) -> str:
    """Return a phrase that counts each kind of wrong answer for which there is evidence."""
    plain = [record for record in records if not record.calls]
    settled = [record for record in plain if record.verdict and record.truth]
    phrases = []
    for truth, claim in (("sat", "unsat"), ("unsat", "sat")):
        wrong = _case_count(record for record in settled if f"false-{claim}" in record.faults)
        if wrong:
            total = _case_count(record for record in settled if record.truth == truth)
            formulas = plural(total, f"{truth}isfiable formula")
            phrases.append(f"{wrong:,} of {formulas} called {claim}isfiable")

    bad_models = sum("bad-model" in record.faults for record in plain)
    if bad_models:
        phrases.append(plural(bad_models, "bad model"))

    sequences = [record for record in records if record.calls]
    refuting = _case_count(record for record in sequences if record.provably_wrong)
    if refuting:
        total = _case_count(sequences)
        phrases.append(f"a wrong answer in {refuting:,} of {plural(total, 'sequence')}")
    return "; ".join(phrases)


def tally_faults(records: Iterable[Record], ignored: Set[Fault] = frozenset()) -> list[Occurrences]:
    """Count the records that have each fault. Allowed faults are counted apart, and marked."""
    counts: Counter[str] = Counter()
    for record in records:
        for fault in set(record.faults) - ignored:
            is_allowed = record.allowed and fault in record.failures
            counts[f"{fault} (allowed)" if is_allowed else fault] += 1
    names = [name for fault in FAULTS for name in (fault, f"{fault} (allowed)")]
    return [Occurrences(counts[name], name) for name in names if counts[name]]


def tally_reasons(records: Iterable[Record]) -> list[Occurrences]:
    """Count the records that are red for each reason."""
    counts = Counter(reason for record in records for reason in record.why_red)
    return [Occurrences(counts[reason], reason) for reason in get_args(Reason) if counts[reason]]


def setbacks_text(faults: Iterable[Fault | None]) -> str:
    """Return a phrase such as "wrong on 3, crashed on 1", given each formula's fault or None."""
    counts = Counter(SETBACKS[fault] for fault in faults if fault)
    return ", ".join(f"{words} on {count:,}" for words, count in counts.most_common())


def bounds_text(records: Sequence[Record], *, with_counts: bool = False) -> str:
    """Format the records' bounds, as in " (c = 1, 40)", or return "" if there are none.

    With `with_counts`, each of several bounds is followed by its number of records.
    """
    bounds = Counter((record.degree, c) for record in records if (c := record.c))
    if not bounds:
        return ""
    all_cubic = all(degree == DEFAULT_DEGREE for degree, _ in bounds)
    phrases = []
    for (degree, c), count in sorted(bounds.items()):
        bound = f"{c:g}" if all_cubic else f"{c:g}*N^{degree:g}"
        phrases.append(f"{bound} on {count:,}" if with_counts and len(bounds) > 1 else bound)
    prefix = "c = " if all_cubic else ""
    return f" ({prefix}{', '.join(phrases)})"


def _case_count(records: Iterable[Record]) -> int:
    return len({case_of(record) for record in records})
