"""The one place that decides which records are red, and why.

`classify` has named each case's faults. `assess` checks the records against each other, fits the
growth of each sweep, measures the gates, and decides which failures are excused. It reads nothing
but the records, so they get the same verdict in pytest, in a merge of several results files and in
the fuzzer.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..core.faults import Reason
from ..core.grouping import grouped, in_order
from ..core.record import Record
from ..storage.merging import one_for_each_case, without_surplus_runs
from ..utils.text import percent
from .causes import Cause, causes
from .cross_check import contradictions, cross_checked
from .gates import MeasuredGate, measured_gates
from .known_failures import difference_from_known, failure_to_record, is_known
from .measurements import Measurement
from .missing_counts import missing_counts
from .sweeps import Sweep, sweeps


@dataclass(frozen=True)
class Assessment:
    """The verdict on a run's records: on each case, each sweep and each gate."""

    records: Sequence[Record]
    """A record for each case, in order, which says whether the case is red and why."""
    sweeps: Sequence[Sweep]
    gates: Sequence[MeasuredGate] = ()

    @property
    def on_trial(self) -> list[Record]:
        """The records of all solvers but the twins."""
        return [record for record in self.records if not record.is_of_twin]

    @property
    def growth(self) -> list[Record]:
        """A record for each limit on growth, unless it was skipped."""
        return [sweep.growth for sweep in self.sweeps if sweep.growth]

    @property
    def gate_records(self) -> list[Record]:
        """A record for each gate that has a limit, or whose twin failed."""
        judged = (gate for gate in self.gates if gate.limited or gate.red)
        return [gate_record(gate) for gate in judged]

    @property
    def red(self) -> list[Record]:
        """The red records of cases, of limits on growth and of gates."""
        return [
            record for record in (*self.records, *self.growth, *self.gate_records) if record.red
        ]

    @property
    def causes(self) -> list[Cause]:
        """The red records, with the cases that fail alike grouped.

        A red gate or limit on growth is a group of its own.
        """
        limits = [*self.growth, *self.gate_records]
        return causes(self.records) + [Cause(limit, ()) for limit in limits if limit.red]


def assess(records: Iterable[Record], evidence: Iterable[Record] = ()) -> Assessment:
    """Judge the records together, and return what is red and why.

    The records in `evidence` may show whether a formula is satisfiable, and are not judged.
    """
    records = list(records)
    prevailing = one_for_each_case(records)
    current = in_order(without_surplus_runs(prevailing))
    # A record that has been superseded still shows what is true of its formula.
    checked = cross_checked(current, [*records, *evidence])
    disputes = contradictions(checked)
    uncounted = missing_counts(checked)
    cases = [
        _judged(record, disputes.get(record.key), uncounted.get(record.key)) for record in checked
    ]
    judged_sweeps = [_with_judged_growth(sweep) for sweep in sweeps(cases)]
    return Assessment(cases, judged_sweeps, list(measured_gates(cases)))


def with_failures_recorded(assessment: Assessment) -> Assessment:
    """Judge a run's records again, as if each failure had been stored as a known failure."""
    known_growth = {
        case.key: failure_to_record(sweep.growth)
        for sweep in assessment.sweeps
        if sweep.growth
        for case in sweep.cases
    }
    return assess(
        replace(
            record,
            known_failure=failure_to_record(record),
            known_growth=known_growth.get(record.key, record.known_growth),
        )
        for record in assessment.records
    )


def gate_record(gate: MeasuredGate) -> Record:
    """Return a record of whether a solver kept the limits of its gate.

    The record is reported like that of a case, and can never be a known failure.
    """
    why_red: dict[Reason, str] = {}
    for reason, measurements in grouped(gate.exceeded, _reason_for_excess).items():
        why_red[reason] = "; ".join(map(_excess, measurements))
    if gate.doubt:
        why_red["unchecked"] = gate.doubt

    case = gate.cases[0]
    unit_suffix = "" if case.counted == "reported" else "-in-instructions"
    return Record(
        suite=case.suite,
        manifest=case.manifest,
        instance=f"cost{unit_suffix}-against-{gate.settings.baseline}",
        solver=case.solver,
        options=case.options,
        faults=(),
        why_red=why_red,
    )


def _reason_for_excess(measurement: Measurement) -> Reason:
    return "memory-growth" if measurement.unit == "memory" else "slowdown"


def _excess(measurement: Measurement) -> str:
    assert measurement.ratio
    growth = f"{measurement.ratio.text(decimals=3)} in {measurement.unit}"
    return f"{growth}, and the limit is {percent(measurement.limit or 0)}"


def _with_judged_growth(sweep: Sweep) -> Sweep:
    if not sweep.growth:
        return sweep
    if sweep.doubt:
        why_red: dict[Reason, str] = {"unchecked": f"growth {sweep.doubt}"}
        return sweep._replace(growth=replace(sweep.growth, why_red=why_red))
    return sweep._replace(growth=_judged(sweep.growth))


def _judged(record: Record, dispute: str | None = None, no_count: str | None = None) -> Record:
    """Return the record, marked with whether its failures are excused and why it is red.

    `dispute` says which solvers contradict each other on the record's formula, if any do.
    `no_count` says why the record's bound was not checked, if that is red.
    """
    allowed = bool(record.failures) and set(record.failures) <= set(record.allow)
    record = record.with_fields(allowed=allowed)
    known = is_known(record)
    why_red = dict(_reasons(record, dispute, known=known))
    if no_count:
        why_red["no-count"] = no_count
    return record.with_fields(known=known, why_red=why_red)


def _reasons(record: Record, dispute: str | None, *, known: bool) -> Iterator[tuple[Reason, str]]:
    """Yield each reason why the record is red, with a sentence that explains it."""
    if record.is_of_twin and record.finished:
        return  # mending a bug that the twin has must not be red
    for fault in record.failures:
        if not (known or fault in record.allow):
            yield fault, record.details.get(fault, "")
    difference = difference_from_known(record)
    if difference:
        yield "out-of-date", difference
    if dispute:
        yield "contradiction", dispute
    if record.require_verified and record.unverified:
        yield "unverified", record.details.get("unverified", "nothing settles its verdict")
    if record.require_verified and record.own_proof == "unchecked":
        yield "unchecked", record.warning or "its proof was not checked"
