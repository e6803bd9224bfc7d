"""Checking the answers of different cases on the same formula against each other.

Records of a sequence are not compared, since each may describe another call.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from ..core.classify import reclassify
from ..core.grouping import grouped, in_order
from ..core.record import Record


def cross_checked(records: Sequence[Record], evidence: Iterable[Record]) -> list[Record]:
    """Return the records, each confirmed or refuted where another record settles its formula.

    The settling record may be in `records` or in `evidence`.
    """
    settling = in_order(
        record for record in (*evidence, *records) if _is_of_one_formula(record) and record.truth
    )
    # The last record of a digest wins. A "sat" rests on a checked model, so it outranks "unsat".
    settling.sort(key=lambda record: (record.truth == "sat", bool(record.certificate)))
    settling_by_digest = {record.digest: record for record in settling}
    return [
        _checked_against(record, settling_by_digest.get(record.digest, record))
        for record in records
    ]


def contradictions(records: Iterable[Record]) -> dict[Hashable, str]:
    """Find the cross-checked records whose verdicts disagree, with none shown to be wrong.

    The result maps each such record's key to a sentence on which solver says what.
    """
    unrefuted = [
        record
        for record in records
        if _is_of_one_formula(record) and record.verdict and not record.wrong
    ]
    disputes: dict[Hashable, str] = {}
    for of_formula in grouped(unrefuted, lambda record: record.digest).values():
        if len({record.verdict for record in of_formula}) > 1:
            claims = sorted({f"{record.label} says {record.verdict}" for record in of_formula})
            dispute = f"{', '.join(claims)}, and nothing shows which is right"
            disputes |= {record.key: dispute for record in of_formula}
    return disputes


def _is_of_one_formula(record: Record) -> bool:
    return bool(record.digest) and not record.calls


def _checked_against(record: Record, other: Record) -> Record:
    """Return the record, with its faults revised if another record tells more about its answer.

    The `other` record is of the same formula, and may know the formula's true verdict.
    """
    truth = other.truth
    if not (record.verdict and truth):
        return record
    already_confirmed = record.verdict == truth and record.truth == truth
    already_refuted = record.verdict != truth and record.provably_wrong
    if already_confirmed or already_refuted:
        return record
    if other.certificate:
        evidence = f"the {other.certificate} of {other.label} was checked"
    else:
        evidence = f"the suite {other.suite} has settled this formula"
    reclassified = record.with_faults(reclassify(record, truth, evidence))
    return replace(reclassified, settled=truth, certificate=None)
