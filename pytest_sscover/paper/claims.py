"""The tables that show which of the paper's claims the records refute.

A variant is an engine with one set of options.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.grouping import by_solver, suite_titles
from ..core.record import Record
from ..utils.bundled import solver
from ..utils.table import Table, cells
from ..utils.text import format_ratio, printable
from .statements import CLAIMS, MAXSAT, Claim, Evidence, by_ssc

_MAXSAT_NOTE = (
    "MaxSAT: this paper does not give that procedure. The row compares the most clauses that can "
    "be satisfied with those that SSC's last assignment satisfies, on small formulas."
)
_VARIANTS_NOTE = (
    "Each row is a claim that the variant breaks on a formula where {base} does not, "
    "or keeps where {base} breaks it."
)

_NUMERIC_COLUMNS = range(3, 5)

_CaseNamer = Callable[[Record], str]


class _TestedRecord(NamedTuple):
    """A record that bears on a claim, with what it shows of that claim."""

    record: Record
    evidence: Evidence


def claim_tables(records: Sequence[Record]) -> list[Table]:
    """Return a table of the claims for each variant that ran."""
    name_case = _case_namer(records, with_suite=True)
    return [
        _full_table(label, engine_records, name_case)
        for label, engine_records in _by_variant(records).items()
    ]


def folded_claim_tables(records: Sequence[Record]) -> list[Table]:
    """Return a table of the claims for `ssc`, and a table of where the other variants differ.

    If `ssc` did not run with its default options, the nearest variant that ran takes its place.
    """
    variants = _by_variant(records)
    if not variants:
        return []
    name_case = _case_namer(records, with_suite=False)
    base_label = min(variants, key=lambda label: _distance_from_ssc(variants[label][0]))
    base_records = variants.pop(base_label)
    tables = [_full_table(base_label, base_records, name_case)]
    rows = list(_differing_rows(base_records, variants))
    if rows:
        header = ("Solver", "Claim", "Result", "Broken on", "Worst ratio")
        title = f"Where other variants differ from {printable(base_label)}"
        note = _VARIANTS_NOTE.format(base=printable(base_label))
        tables.append(Table(title, header, rows, _NUMERIC_COLUMNS, note))
    return tables


def _by_variant(records: Sequence[Record]) -> dict[str, list[Record]]:
    """Return the engines' records, by variant."""
    return by_solver(record for record in records if record.solver in solver.engines.ENGINES)


def _distance_from_ssc(record: Record) -> tuple[bool, int]:
    """Return a sort key: SSC before `ssc-backtrack`, and then the fewest changed options first."""
    return not by_ssc(record), len(record.options)


def _case_namer(records: Sequence[Record], *, with_suite: bool) -> _CaseNamer:
    """Return a function that names a record's case, with its folder only if that is needed."""
    title = suite_titles(records)

    def short_name(record: Record) -> str:
        name = record.instance.rpartition("/")[2]
        return f"{title(record)}: {name}" if with_suite else name

    named_formulas = {(short_name(record), _formula_id(record)) for record in records}
    formulas_by_name = Counter(name for name, _ in named_formulas)

    def name_case(record: Record) -> str:
        name = short_name(record)
        return f"{title(record)}: {record.instance}" if formulas_by_name[name] > 1 else name

    return name_case


def _full_table(label: str, records: Sequence[Record], name_case: _CaseNamer) -> Table:
    """Return the table of the claims for one variant."""
    rows = []
    for claim in CLAIMS:
        tested = _tested_records(claim, records)
        if tested:
            worst = _worst(tested)
            stands_out = worst.evidence.broken or worst.evidence.ratio is not None
            instance = name_case(worst.record) if stands_out else "-"
            rows.append(cells(claim.name, claim.bound, *_result_cells(tested), instance))
        elif by_ssc(records[0]):
            rows.append(cells(claim.name, claim.bound, "not run", "-", "-", "-"))
    title = f"The paper's claims: {printable(label)}"
    header = ("Claim", "Bound", "Result", "Broken on", "Worst ratio", "Formula")
    note = _MAXSAT_NOTE if _tested_records(MAXSAT, records) else ""
    return Table(title, header, rows, _NUMERIC_COLUMNS, note)


def _differing_rows(
    base_records: Sequence[Record], variants: Mapping[str, Sequence[Record]]
) -> Iterator[list[str]]:
    """Yield a row for each claim on which a variant does better or worse than `base_records`."""
    base_answered = _formulas_answered(base_records)
    base_breaking = {
        claim: _formulas_breaking(_tested_records(claim, base_records)) for claim in CLAIMS
    }
    for label, records in variants.items():
        answered = _formulas_answered(records)
        for claim in CLAIMS:
            tested = _tested_records(claim, records)
            breaking = _formulas_breaking(tested)
            passed_by_base = base_answered - base_breaking[claim]
            worse = breaking and (not base_breaking[claim] or breaking & passed_by_base)
            # A variant that was spared the formulas on which the base fails is no better.
            better = tested and not breaking and answered & base_breaking[claim]
            if worse or better:
                yield cells(label, _unique_name(claim), *_result_cells(tested))


def _unique_name(claim: Claim) -> str:
    """Return a claim's name, with its bound if another claim has that name."""
    is_shared = sum(other.name == claim.name for other in CLAIMS) > 1
    return f"{claim.name} {claim.bound}" if is_shared else claim.name


def _formulas_answered(records: Sequence[Record]) -> set[Hashable]:
    return {_formula_id(record) for record in records if record.verdict}


def _formulas_breaking(tested: Sequence[_TestedRecord]) -> set[Hashable]:
    return {_formula_id(each.record) for each in tested if each.evidence.broken}


def _formula_id(record: Record) -> Hashable:
    return record.digest or (record.manifest, record.instance)


def _tested_records(claim: Claim, records: Sequence[Record]) -> list[_TestedRecord]:
    return [
        _TestedRecord(record, evidence)
        for record in records
        if (evidence := claim.evidence(record))
    ]


def _worst(tested: Sequence[_TestedRecord]) -> _TestedRecord:
    """Return the record that does worst against a claim, with its evidence.

    That is the record with the highest ratio to the claimed bound, or else the one with the
    smallest formula that breaks the claim.
    """

    def severity(candidate: _TestedRecord) -> tuple[bool, float, int]:
        size = candidate.record.size or 0
        return candidate.evidence.broken, candidate.evidence.ratio or 0, -size

    return max(tested, key=severity)


def _result_cells(tested: Sequence[_TestedRecord]) -> tuple[str, str, str]:
    """Return a claim's cells "Result", "Broken on" and "Worst ratio"."""
    broken_count = sum(each.evidence.broken for each in tested)
    worst_ratio = _worst(tested).evidence.ratio
    return (
        "refuted" if broken_count else "held",
        f"{broken_count}/{len(tested)}",
        "-" if worst_ratio is None else format_ratio(worst_ratio),
    )
