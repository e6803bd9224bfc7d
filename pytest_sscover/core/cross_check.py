"""Records held against each other: several of one case, and several of one formula."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from .classify import reclassify
from .grouping import grouped, in_order
from .record import Record


def prevailing(*runs: Iterable[Record]) -> Record:
    """The one record that stands, of several for the same solver and formula.

    Each argument holds the records of one run, and the oldest run comes first. A finished record
    prevails over an unfinished one, then the later run, and within a run the worst.
    """

    def precedence(age: int, record: Record) -> tuple[float, ...]:
        # Under a longer limit a solver has had a better chance, so that record says more.
        failing = not record.solved, record.red, bool(record.failures), bool(record.faults)
        return record.finished, age, record.wrong, record.timeout or 0, *failing, record.time

    numbered = ((age, record) for age, run in enumerate(runs) for record in run)
    return max(numbered, key=lambda pair: precedence(*pair))[1]


def one_for_each_case(records: Iterable[Record]) -> list[Record]:
    """Of stored records, oldest first. A case that recurs has been run again."""
    cases = grouped(records, lambda record: record.key).values()
    return [prevailing(*([record] for record in own)) for own in cases]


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
