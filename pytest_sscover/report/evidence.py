"""What the records prove, once each is held against the others."""

from collections.abc import Iterable
from dataclasses import replace

from ..core.grouping import in_order
from ..core.record import Record, Verdict

# Before there was a fault `no-model`, it was stored as `bad-model` with this detail.
_NO_MODEL = "it printed no model"


class Overruled(Record):
    """Its verdict contradicts one that was checked, which its own trial did not know.

    Its faults stay as they are, since they decided the run's exit status.
    """

    @property
    def wrong(self) -> bool:
        return True

    @property
    def solved(self) -> bool:
        return False


def cross_checked(records: Iterable[Record]) -> list[Record]:
    """In order, and fit to be counted."""
    records = in_order(map(_renamed, records))
    modelled = {record.digest for record in records if record.digest and _has_sound_model(record)}
    settled: dict[str | None, Verdict] = {
        record.digest: truth
        for truth in ("unsat", "sat")  # the later wins: a reference's "sat" has a checked model
        for record in records
        if record.digest and record.truth == truth
    }

    def overruled(record: Record) -> bool:
        if not record.verdict or refutes(record) or "interrupted" in record.faults:
            return False
        truth = "sat" if record.digest in modelled else record.truth or settled.get(record.digest)
        return truth not in (None, record.verdict)

    return [Overruled(**vars(record)) if overruled(record) else record for record in records]


def refutes(record: Record) -> bool:
    """Whether it is wrong on evidence. The manifest's `expect` is none."""
    shown = record.truth or "bad-model" in record.faults or isinstance(record, Overruled)
    return record.wrong and bool(shown)


def is_news(record: Record) -> bool:
    """Whether it must not be folded away."""
    return record.red or isinstance(record, Overruled)


def unjudged(record: Record) -> bool:
    return not (record.right or record.wrong)


def _renamed(record: Record) -> Record:
    if not record.details.get("bad-model", "").startswith(_NO_MODEL):
        return record
    return replace(
        record, faults=tuple("no-model" if f == "bad-model" else f for f in record.faults)
    )


def _has_sound_model(record: Record) -> bool:
    # A trial that recorded no timeout recorded no certificate either, and checked every model.
    before_certificates = bool(record.fingerprint) and record.timeout is None
    return record.certificate == "model" or (
        before_certificates and record.verdict == "sat" and record.solved
    )
