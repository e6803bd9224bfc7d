"""The paragraph on one solver, or on several of its variants together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...analysis.background import Background
from ...analysis.runs import Runs, time_spread
from ...analysis.sweeps import Sweep
from ...core.faults import WRONG_ANSWERS, Fault
from ...core.grouping import by_solver, grouped
from ...core.record import Record
from ...utils.text import join_names, percent, plural, printable, rounded_up, short_path
from .count_phrases import (
    bounds_text,
    case_of,
    over_budget,
    share,
    tally_faults,
    wrong_answers_text,
)
from .suite_table import least_c

# The lines on correctness and on the bound report these faults.
_TOLD_ELSEWHERE: frozenset[Fault] = WRONG_ANSWERS | {"over-budget"}


@dataclass(frozen=True)
class SolverSummary:
    """The results of one solver, or of several of its variants, described in words."""

    title: str
    records: Sequence[Record]
    sweeps: Sequence[Sweep]
    background: Background
    verbose: bool

    @property
    def heading(self) -> str:
        """The solver's title and version, with its program's path, or for a twin its commit."""
        versions = {record.solver_version for record in self.records if record.solver_version}
        commits = {f"commit {record.commit:.12}" for record in self.records if record.commit}
        programs = {short_path(record.program) for record in self.records if record.program}
        parts = [self.title]
        parts += [f"version {version}" for version in sorted(versions)]
        parts += sorted(commits or programs)
        distinct_parts = dict.fromkeys(parts)
        return printable(", ".join(distinct_parts))

    @property
    def counted(self) -> list[Record]:
        """The records that have a count."""
        return [record for record in self.records if record.operations is not None]

    def lines(self) -> Iterator[str]:
        """Yield a line on the solver's correctness, and then any on its bound, growth or faults."""
        yield f"Correctness: {self._correctness()}"
        bounded = [record for record in self.counted if not record.unbounded]
        if bounded:
            yield f"Bound: {self._bound(bounded)}"
        elif any(record.needs_count for record in self.records):
            yield "Bound: not checked, since it has no count"
        yield from self._count_lines()

        broken_limits = sum(sweep.broken for sweep in self.sweeps)
        if broken_limits:
            yield f"Growth: faster than its limit on {plural(broken_limits, 'sweep')}"

        finished = [record for record in self.records if record.finished]
        spread = time_spread(Runs(repeats) for repeats in grouped(finished, case_of).values())
        if spread is not None:
            yield f"Spread: the runs on one formula typically lie {spread:.0%} apart in time"
        yield from self._fault_lines()

    def in_brief(self) -> str:
        """Return the solver's results in a few sentences, for a report that is short of room.

        They leave out whether the bound held, which the finding says.
        """
        sentences = [f"{self.heading}: {self._brief_correctness()}"]
        sentences += self._count_lines()
        sentences += self._fault_lines()
        return ". ".join(sentences) + "."

    @property
    def _judged(self) -> list[Record]:
        return [record for record in self.records if record.judged]

    @property
    def _interrupted(self) -> bool:
        return any(record.interrupted for record in self.records)

    def _count_lines(self) -> Iterator[str]:
        """Yield lines on the instructions in all, and on how unsteady the counts were.

        If `verbose`, they also give the least bound that would hold where none was set.
        """
        unbounded = [record for record in self.counted if record.unbounded and self.verbose]
        for degree, records in grouped(unbounded, lambda record: record.degree).items():
            c = max(least_c(record) or 0 for record in records)
            yield f"Bound: none asserted; c = {rounded_up(c)} would hold in c*N^{degree:g}"

        counts = [
            record.operations or 0 for record in self.counted if record.counted == "instructions"
        ]
        if len(counts) == 1:
            yield f"Instructions: {counts[0]:,}"
        elif counts:
            extremes = f"from {min(counts):,} to {max(counts):,} a case"
            yield f"Instructions: {sum(counts):,} in all, {extremes}"

        spread = max(record.count_spread for record in self.records)
        if spread:
            yield f"Counts: unsteady, two runs on one formula were {percent(spread)} apart"

    def _fault_lines(self) -> Iterator[str]:
        other_faults = tally_faults(self.records, ignored=_TOLD_ELSEWHERE)
        if other_faults:
            yield "Other faults: " + ", ".join(str(occurrences) for occurrences in other_faults)

        red_cases = sum(record.red and not record.interrupted for record in self.records)
        red_limits = sum(sweep.red for sweep in self.sweeps)
        new_failures = []
        if red_cases:
            new_failures.append(plural(red_cases, "case"))
        if red_limits:
            new_failures.append(plural(red_limits, "growth limit"))
        if new_failures:
            yield f"New failures: {', '.join(new_failures)}"

    def _correctness(self) -> str:
        if not self._judged:
            return "not checked, no answer could be judged"
        refuting = sum(record.provably_wrong for record in self.records)
        unexpected = sum(record.wrong for record in self.records) - refuting
        phrases = []
        if refuting:
            phrases.append(
                self._variants_refuted() or f"refuted, {wrong_answers_text(self.records)}"
            )
        if unexpected:
            verdicts = plural(unexpected, "verdict")
            against = f"{verdicts} that only the manifest's expectation contradicts"
            phrases.append(against if refuting else f"in doubt, {against}")
        if not phrases:
            phrases.append(self._held_on(self._judged))
        return "; ".join([*phrases, *self._reservations()])

    def _brief_correctness(self) -> str:
        refuting = [record for record in self.records if record.provably_wrong]
        if refuting and not self._variants_refuted():
            return f"wrong on {share(refuting, self._judged)}"
        right = [record for record in self.records if record.right]
        if any(record.wrong for record in self.records) or self._interrupted or not right:
            return self._correctness()
        return "; ".join([f"right on {share(right, self._judged)}", *self._reservations()])

    def _reservations(self) -> Iterator[str]:
        caveat = self.background.caveat(self.records[0])
        if caveat and not any(record.wrong for record in self.records):
            yield f"but {caveat}"
        unjudged = sum(not record.judged for record in self.records)
        if unjudged:
            yield f"{unjudged:,} more not judged"

    def _variants_refuted(self) -> str | None:
        """Return a phrase on which variants were wrong, or None if there is only one variant.

        A variant that never ran the formulas on which others were wrong must not appear to have
        passed them.
        """
        variants = by_solver(self.records)
        if len(variants) == 1:
            return None
        refuting_digests = {record.digest for record in self.records if record.provably_wrong}
        refuted = []
        passed = []
        untried = []
        for label, records in variants.items():
            if any(record.provably_wrong for record in records):
                refuted.append(label)
            elif refuting_digests <= {record.digest for record in records if record.right}:
                passed.append(label)
            else:
                untried.append(label)

        if len(refuted) == len(variants):
            return "each is refuted by a wrong answer"
        phrases = [f"{len(refuted)} of {len(variants)} are refuted by a wrong answer"]
        if passed:
            phrases.append(f"right on the same formulas: {join_names(passed)}")
        if untried:
            phrases.append(f"not tried on all of those formulas: {join_names(untried)}")
        return printable("; ".join(phrases))

    def _bound(self, bounded: Sequence[Record]) -> str:
        """Return a phrase on whether the solver kept its bound in these cases."""
        over = [record for record in bounded if over_budget(record)]
        if not over:
            phrase = self._held_on(bounded) + bounds_text(bounded, with_counts=True)
        elif all(self.background.explains_excess(record) for record in over):
            phrase = "see the finding"
        elif len(by_solver(bounded)) > 1:
            solvers = list(by_solver(over))
            phrase = printable(f"exceeded by {join_names(solvers)}{bounds_text(over)}")
        else:
            phrase = f"refuted, exceeded on {share(over, bounded)}{bounds_text(over)}"

        units = {record.unit for record in bounded}
        if units != {"operations"}:
            phrase += f", in {' and '.join(sorted(units))}"
        unchecked = len(self.records) - len(bounded)
        if unchecked:
            phrase += f"; not checked on {unchecked:,}"
        return phrase

    def _held_on(self, records: Sequence[Record]) -> str:
        if self._interrupted:
            return f"interrupted, after no fault in {plural(len(records), 'case')}"
        return f"held on {share(records, records)}"
