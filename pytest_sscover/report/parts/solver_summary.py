"""What a run shows about one solver, or about an engine's variants together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...analysis.background import Background
from ...analysis.runs import Runs, time_spread
from ...analysis.sweeps import Sweep
from ...core.grouping import by_solver, grouped
from ...core.record import WRONG_ANSWERS, Fault, Record
from ...core.text import listed, percent, plural, printable, rounded_up, short_path
from .count_phrases import case_of, constants, errors, over_budget, share, tally
from .suite_table import least_c

_TOLD_ELSEWHERE: frozenset[Fault] = WRONG_ANSWERS | {"over-budget"}


@dataclass(frozen=True)
class SolverSummary:
    """One solver's records and sweeps, and what a report says of them."""

    title: str
    records: Sequence[Record]
    sweeps: Sequence[Sweep]
    background: Background

    @property
    def heading(self) -> str:
        """The title, with the version and the path of the program, or with a twin's commit."""
        versions = sorted({f"version {r.solver_version}" for r in self.records if r.solver_version})
        commits = sorted({f"commit {r.commit:.12}" for r in self.records if r.commit})
        programs = sorted({short_path(r.program) for r in self.records if r.program})
        parts = dict.fromkeys([self.title, *versions, *(commits or programs)])
        return printable(", ".join(parts))

    @property
    def counted(self) -> list[Record]:
        return [record for record in self.records if record.operations is not None]

    def lines(self) -> Iterator[str]:
        """Only those that apply."""
        yield f"Correctness: {self._correctness()}"
        if bounded := [record for record in self.counted if not record.unbounded]:
            yield f"Bound: {self._bound(bounded)}"
        yield from self._counts()
        if broken := sum(sweep.broken for sweep in self.sweeps):
            yield f"Growth: faster than its limit on {plural(broken, 'sweep')}"
        formulas = grouped((record for record in self.records if record.finished), case_of)
        if (gap := time_spread(map(Runs, formulas.values()))) is not None:
            yield f"Spread: the runs on one formula typically lie {gap:.0%} apart in time"
        yield from self._faults()

    def in_brief(self) -> str:
        """Sentences, for where the lines would take too much room. The finding has the bounds."""
        right = [record for record in self.records if record.right]
        if any(record.wrong for record in self.records) or self._interrupted or not right:
            refuting = [record for record in self.records if record.refutes]
            said = f"wrong on {share(refuting, self._judged)}"
            answers = said if refuting and not self._variants_refuted() else self._correctness()
        else:
            answers = "; ".join([f"right on {share(right, self._judged)}", *self._reservations()])
        return ". ".join([f"{self.heading}: {answers}", *self._counts(), *self._faults()]) + "."

    @property
    def _judged(self) -> list[Record]:
        return [record for record in self.records if record.judged]

    @property
    def _interrupted(self) -> bool:
        return any(record.interrupted for record in self.records)

    def _counts(self) -> Iterator[str]:
        """The c that would hold if none is given, the instructions, and any unsteadiness."""
        unbounded = (record for record in self.counted if record.unbounded)
        for degree, records in grouped(unbounded, lambda record: record.degree).items():
            c = rounded_up(max(least_c(record) or 0 for record in records))
            yield f"Bound: none asserted; c = {c} would hold in c*N^{degree:g}"
        if counts := [r.operations or 0 for r in self.counted if r.counted == "instructions"]:
            each = f" in all, from {min(counts):,} to {max(counts):,} a case"
            yield f"Instructions: {sum(counts):,}{each if len(counts) > 1 else ''}"
        if gap := max(record.count_spread for record in self.records):
            yield f"Counts: unsteady, two runs on one formula were {percent(gap)} apart"

    def _faults(self) -> Iterator[str]:
        if others := tally(self.records, but=_TOLD_ELSEWHERE):
            yield f"Other faults: {', '.join(f'{count:,} {fault}' for count, fault in others)}"
        cases = sum(record.red and not record.interrupted for record in self.records)
        limits = sum(sweep.red for sweep in self.sweeps)
        if cases or limits:
            counts = (cases, "case"), (limits, "growth limit")
            yield f"New failures: {', '.join(plural(*count) for count in counts if count[0])}"

    def _correctness(self) -> str:
        refuting, parts = sum(record.refutes for record in self.records), []
        if refuting:
            parts.append(self._variants_refuted() or f"refuted, {errors(self.records)}")
        if unexpected := sum(record.wrong for record in self.records) - refuting:
            against = f"{plural(unexpected, 'verdict')} against the manifest's expectation alone"
            parts.append(against if refuting else f"in doubt, {against}")
        if not self._judged:
            return "not checked, no answer could be judged"
        return "; ".join([*(parts or [self._held(self._judged)]), *self._reservations()])

    def _reservations(self) -> Iterator[str]:
        caveat = self.background.caveat(self.records[0])
        if caveat and not any(record.wrong for record in self.records):
            yield f"but {caveat}"
        if rest := sum(not record.judged for record in self.records):
            yield f"{rest:,} more not judged"

    def _variants_refuted(self) -> str | None:
        """A variant that was spared the refuting formulas must not read as one that passed them."""
        if len(variants := by_solver(self.records)) == 1:
            return None
        hard = {record.digest for record in self.records if record.refutes}
        others = {name: own for name, own in variants.items() if not any(r.refutes for r in own)}
        if not others:
            return "each is refuted by a wrong answer"
        tried = [name for name, own in others.items() if hard <= {r.digest for r in own if r.right}]
        parts = [f"{len(variants) - len(others)} of {len(variants)} are refuted by a wrong answer"]
        if tried:
            parts.append(f"right on the same formulas: {listed(tried)}")
        if spared := [name for name in others if name not in tried]:
            parts.append(f"not tried on all of those formulas: {listed(spared)}")
        return printable("; ".join(parts))

    def _bound(self, counted: Sequence[Record]) -> str:
        over = list(filter(over_budget, counted))
        if not over:
            line = self._held(counted) + constants(counted, counts=True)
        elif all(map(self.background.explains_excess, over)):
            line = "see the finding"
        elif len(by_solver(counted)) > 1:
            line = printable(f"exceeded by {listed(list(by_solver(over)))}{constants(over)}")
        else:
            line = f"refuted, exceeded on {share(over, counted)}{constants(over)}"
        if (units := {record.unit for record in counted}) != {"operations"}:
            line += f", in {' and '.join(sorted(units))}"
        rest = len(self.records) - len(counted)
        return f"{line}; not checked on {rest:,}" if rest else line

    def _held(self, records: Sequence[Record]) -> str:
        if self._interrupted:
            return f"interrupted, after no fault in {plural(len(records), 'case')}"
        return f"held on {share(records, records)}"
