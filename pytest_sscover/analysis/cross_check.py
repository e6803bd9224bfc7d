"""The records of one formula, held against each other.

Those of a sequence are not, since each may speak of another call.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from ..core.classify import reclassify
from ..core.grouping import grouped, in_order
from ..core.record import Record


def cross_checked(records: Sequence[Record], evidence: Iterable[Record]) -> list[Record]:
    """The records, each confirmed or refuted if another, or the `evidence`, settles its formula."""
    settling = in_order(r for r in (*evidence, *records) if _is_of_one_formula(r) and r.truth)
    # A "sat" always rests on a checked model, so it outranks any "unsat".
    settling.sort(key=lambda record: (record.truth == "sat", bool(record.certificate)))
    witnesses = {record.digest: record for record in settling}
    return [_held_against(record, witnesses.get(record.digest, record)) for record in records]


def _is_of_one_formula(record: Record) -> bool:
    return bool(record.digest) and not record.calls


def _held_against(record: Record, witness: Record) -> Record:
    truth = witness.truth
    if not (record.verdict and truth):
        return record
    nothing_new = record.truth == truth if record.verdict == truth else record.refutes
    if nothing_new:
        return record
    if witness.certificate:
        evidence = f"the {witness.certificate} of {witness.label} was checked"
    else:
        evidence = f"the suite {witness.suite} has settled this formula"
    reclassified = record.with_faults(reclassify(record, truth, evidence))
    return replace(reclassified, settled=truth, certificate=None)


def contradictions(records: Iterable[Record]) -> dict[Hashable, str]:
    """For each cross-checked record that another contradicts: its key, and who says what."""
    answered = (record for record in records if _is_of_one_formula(record) and record.verdict)
    formulas = grouped((r for r in answered if not r.wrong), lambda record: record.digest)
    disputed: dict[Hashable, str] = {}
    for rivals in formulas.values():
        claims = sorted({f"{record.label} says {record.verdict}" for record in rivals})
        if len({record.verdict for record in rivals}) > 1:
            dispute = f"{', '.join(claims)}, and nothing shows which is right"
            disputed |= {record.key: dispute for record in rivals}
    return disputed
