"""The records of one formula, held against each other."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..core.classify import reclassify
from ..core.grouping import grouped, in_order
from ..core.record import Record


def cross_checked(records: Iterable[Record], more_evidence: Iterable[Record] = ()) -> list[Record]:
    """In order, and each with a wrong verdict if another case settles its formula the other way."""
    records = in_order(records)
    settling = (record for record in (*records, *more_evidence) if record.digest and record.truth)
    # A "sat" always rests on a checked model, so it outranks any "unsat".
    strongest = sorted(
        settling, key=lambda record: (record.truth == "sat", bool(record.certificate))
    )
    witnesses = {record.digest: record for record in strongest}
    return [_held_against(record, witnesses.get(record.digest)) for record in records]


def _held_against(record: Record, witness: Record | None) -> Record:
    if not (witness and record.verdict) or record.verdict == witness.truth or record.refutes:
        return record
    if witness.certificate:
        evidence = f"the {witness.certificate} of {witness.label} was checked"
    else:
        evidence = f"the suite {witness.suite} has settled this formula"
    refuted = record.with_faults(reclassify(record.explained_faults(), record.verdict, evidence))
    known = record.known and refuted.failures == record.failures
    return replace(refuted, settled=witness.truth, certificate=None, known=known, allowed=False)


def contradictions(records: Iterable[Record]) -> list[Sequence[Record]]:
    """For each formula that nothing settles, the cross-checked records that disagree on it."""
    answered = (record for record in records if record.digest and record.verdict)
    formulas = grouped((r for r in answered if not r.wrong), lambda record: record.digest)
    return [own for own in formulas.values() if len({record.verdict for record in own}) > 1]
