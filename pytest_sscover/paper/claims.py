"""The paper's claims, held against the records of our engines, as tables."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from ..core.bundled import solver
from ..core.grouping import by_solver, suite_titles
from ..core.record import Record
from ..core.table import Table, cells
from ..core.text import printable, ratio
from .statements import CLAIMS, MAXSAT, Claim, Evidence, by_ssc

_MAXSAT_NOTE = (
    "MaxSAT: this paper does not give that procedure. The row holds the assignment that SSC "
    "ends with against RC2's optimum, on small formulas."
)

Place = Callable[[Record], str]


class _Witness(NamedTuple):
    """A record that bears on a claim."""

    record: Record
    evidence: Evidence


def claim_tables(records: Sequence[Record]) -> list[Table]:
    """Every claim, for each engine and each of its variants."""
    place = _places(records, with_suite=True)
    return [_in_full(label, own, place) for label, own in _by_engine(records).items()]


def folded_claim_tables(records: Sequence[Record]) -> list[Table]:
    """Every claim for SSC, or the nearest to it that ran, and only what differs for the others."""
    if not (engines := _by_engine(records)):
        return []
    place = _places(records, with_suite=False)
    base = min(engines, key=lambda k: (not by_ssc(engines[k][0]), len(engines[k][0].options)))
    baseline = engines.pop(base)
    tables = [_in_full(base, baseline, place)]
    if rows := list(_differences(baseline, engines)):
        header = ("Solver", "Claim", "Result", "Broken on", "Worst ratio")
        title = f"Where other variants differ from {printable(base)}"
        note = "Where both are refuted, the variant fails on a formula that the other passes."
        tables.append(Table(title, header, rows, range(3, 5), note))
    return tables


def _by_engine(records: Sequence[Record]) -> dict[str, list[Record]]:
    """The paper claims nothing of other solvers."""
    return by_solver(record for record in records if record.solver in solver.engines.ENGINES)


def _places(records: Sequence[Record], *, with_suite: bool) -> Place:
    """Names a case with no folder, unless that is needed to tell two formulas apart."""
    title = suite_titles(records)

    def short(record: Record) -> str:
        name = record.instance.rpartition("/")[2]
        return f"{title(record)}: {name}" if with_suite else name

    formulas = {(short(r), _formula(r)) for r in records}
    namesakes = Counter(name for name, _ in formulas)
    return lambda r: f"{title(r)}: {r.instance}" if namesakes[short(r)] > 1 else short(r)


def _in_full(label: str, records: Sequence[Record], place: Place) -> Table:
    rows = []
    for claim in CLAIMS:
        if witnesses := _witnesses(claim, records):
            worst = _worst(witnesses)
            telling = worst.evidence.broken or worst.evidence.ratio is not None
            where = place(worst.record) if telling else "-"
            rows.append(cells(claim.name, claim.bound, *_result(witnesses), where))
        elif by_ssc(records[0]):
            rows.append(cells(claim.name, claim.bound, "not run", "-", "-", "-"))
    header = ("Claim", "Bound", "Result", "Broken on", "Worst ratio", "Instance")
    note = _MAXSAT_NOTE if _witnesses(MAXSAT, records) else ""
    return Table(f"The paper's claims: {printable(label)}", header, rows, range(3, 5), note)


def _differences(
    baseline: Sequence[Record], variants: dict[str, list[Record]]
) -> Iterator[list[str]]:
    usually_answered = _answered(baseline)
    usual = {claim: _broken_on(_witnesses(claim, baseline)) for claim in CLAIMS}
    for label, records in variants.items():
        answered = _answered(records)
        for claim in CLAIMS:
            witnesses = _witnesses(claim, records)
            broken, usually_broken = _broken_on(witnesses), usual[claim]
            worse = broken and (not usually_broken or (broken - usually_broken) & usually_answered)
            # A variant that was spared the formulas on which the baseline fails is no better.
            better = witnesses and not broken and answered & usually_broken
            if worse or better:
                namesake = sum(other.name == claim.name for other in CLAIMS) > 1
                name = f"{claim.name} {claim.bound}" if namesake else claim.name
                yield cells(label, name, *_result(witnesses))


def _answered(records: Sequence[Record]) -> set[Hashable]:
    return {_formula(record) for record in records if record.verdict}


def _broken_on(witnesses: Sequence[_Witness]) -> set[Hashable]:
    return {_formula(witness.record) for witness in witnesses if witness.evidence.broken}


def _formula(record: Record) -> Hashable:
    return record.digest or (record.manifest, record.instance)


def _witnesses(claim: Claim, records: Sequence[Record]) -> list[_Witness]:
    return [_Witness(r, evidence) for r in records if (evidence := claim.evidence(r))]


def _worst(witnesses: Sequence[_Witness]) -> _Witness:
    """The highest ratio, or for a claim that has none, the smallest formula that breaks it."""
    return max(
        witnesses, key=lambda w: (w.evidence.broken, w.evidence.ratio or 0, -(w.record.size or 0))
    )


def _result(witnesses: Sequence[_Witness]) -> tuple[str, str, str]:
    broken = sum(witness.evidence.broken for witness in witnesses)
    highest = _worst(witnesses).evidence.ratio
    return (
        "refuted" if broken else "held",
        f"{broken}/{len(witnesses)}",
        "-" if highest is None else ratio(highest),
    )
