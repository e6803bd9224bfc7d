"""The finding of a whole run, and the smallest formulas that show it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...analysis.assessment import Assessment
from ...analysis.background import Background
from ...analysis.baselines import Contest
from ...analysis.ranking import Ranking
from ...analysis.sweeps import Sweep
from ...core.grouping import by_engine, by_solver, grouped
from ...core.record import WRONG_ANSWERS, Reason, Record
from ...core.text import listed, percent, plural, printable
from .count_phrases import constants, errors, over_budget, tally, tally_reasons
from .next_commands import steps
from .ranking_tables import winner

_EXAMPLES_SHOWN = 3
# The finding has sentences for these, whether they are known or new.
_MAY_BE_KNOWN: frozenset[Reason] = WRONG_ANSWERS | {"over-budget"}
_TOLD_APART: frozenset[Reason] = _MAY_BE_KNOWN | {"contradiction", "interrupted"}


class Example(NamedTuple):
    """A formula that refutes a solver, and the commands that take it further."""

    caption: str
    commands: Sequence[str]


def finding(
    assessment: Assessment,
    sweeps: Sequence[Sweep],
    rankings: Sequence[Ranking],
    background: Background,
    *,
    failed: bool,
) -> list[str]:
    """One sentence for each thing, the gravest first. `failed` is whether pytest's run was red."""
    records, is_unexplained = assessment.on_trial, failed and not assessment.red
    disputed = [record for record in records if "contradiction" in record.why_red]
    sentences = [
        *_wrong_answers(records, background),
        *_contradictions(disputed),
        *_other_failures(assessment.records, sweeps),
        *(["The run failed, for a reason that pytest reports itself"] if is_unexplained else []),
        *_slowdowns(assessment.contests),
        *_excesses(records, sweeps, background),
        *(() if disputed else _winner(assessment.records, rankings, background)),
        *_coverage(records),
        *_failures_of_twins(assessment.records),
        *background.on_the_bound(records),
    ]
    for caveat, own in grouped(records, background.caveat).items():
        if caveat and any(r.right for r in own) and not any(r.refutes for r in own):
            sentences.append(caveat)
    sentences += _novelty(assessment, failed=failed)
    return [printable(f"{sentence}.") for sentence in sentences]


def examples(records: Sequence[Record], background: Background) -> list[Example]:
    """One for each algorithm that is refuted."""
    refuted = grouped((record for record in records if record.refutes), background.algorithm)
    smallest = [
        min(own, key=lambda r: (bool(r.options), r.size is None, r.size, r.solver))
        for own in sorted(refuted.values(), key=_precedence)
    ]
    return [_example(record, background) for record in smallest[:_EXAMPLES_SHOWN]]


def _example(record: Record, background: Background) -> Example:
    size = "" if record.size is None else f", N = {record.size:,}"
    name = record.instance.rpartition("/")[2]
    kind = "sequence" if record.calls else "formula"
    caption = f"The smallest {kind} that refutes {record.label} is {name}{size}"
    found = steps(record, background)[: 2 if record.family else 1]
    commands = [printable(step.command) for step in found]
    return Example(printable(caption + (":" if commands else ".")), commands)


def _precedence(refuting: Sequence[Record]) -> tuple[bool, bool, int]:
    """What is new comes first, and an engine before its variants."""
    return all(r.known for r in refuting), all(r.options for r in refuting), -len(refuting)


def _wrong_answers(records: Sequence[Record], background: Background) -> Iterator[str]:
    if refuted := sorted(by_solver(r for r in records if r.refutes).values(), key=_precedence):
        [first, *_], *others = refuted
        if headline := background.headline(first):
            yield headline
        yield f"{first.label} is refuted: {errors([r for r in records if r.label == first.label])}"
        if others:
            yield f"Also refuted: {_solvers(record for own in others for record in own)}"
    if doubtful := [record for record in records if record.wrong and not record.refutes]:
        yield (
            f"The manifest's expectation contradicts {plural(len(doubtful), 'verdict')} of "
            f"{_solvers(doubtful)}, and nothing shows which is right"
        )


def _contradictions(disputed: Sequence[Record]) -> Iterator[str]:
    if formulas := len({record.digest for record in disputed}):
        yield (
            f"The verdicts of {_solvers(disputed)} contradict each other on "
            f"{plural(formulas, 'formula')}, and nothing shows which is right"
        )


def _other_failures(records: Sequence[Record], sweeps: Sequence[Sweep]) -> Iterator[str]:
    """The red cases and limits whose reasons have no sentence of their own."""
    if red := [record for record in records if record.why_red.keys() - _TOLD_APART]:
        counts = [entry for entry in tally_reasons(red) if entry[1] not in _TOLD_APART]
        yield f"{_cases(red)} failed{_causes(counts, len(red))}"
    if stale := [s.solver for s in sweeps if s.growth and "out-of-date" in s.growth.why_red]:
        yield f"The known growth of {listed(sorted(set(stale)))} is out of date"
    if interrupted := [record for record in records if record.interrupted]:
        yield f"{_cases(interrupted)} {'was' if len(interrupted) == 1 else 'were'} interrupted"


def _novelty(assessment: Assessment, *, failed: bool) -> Iterator[str]:
    """Where some failures are known, whether those that have been told are all among them."""
    records = [*assessment.records, *assessment.growth]
    if not any(record.known for record in records):
        return
    if new := [record for record in records if record.why_red.keys() & _MAY_BE_KNOWN]:
        yield f"Not recorded as known: {plural(len(new), 'failure')} of {_solvers(new)}"
    elif not (failed or assessment.red):
        yield "No failure is new: all are recorded as known"


def _slowdowns(contests: Sequence[Contest]) -> Iterator[str]:
    for contest in contests:
        baseline, limit = contest.gate.baseline, percent(contest.gate.max_slowdown or 0)
        if contest.exceeded:
            yield f"{contest.solver} costs over {limit} more than {baseline}"
        if contest.unchecked:
            yield f"The cost of {contest.solver} could not be held against that of {baseline}"


def _winner(
    records: Sequence[Record], rankings: Sequence[Ranking], background: Background
) -> Iterator[str]:
    """Speed is no merit in a solver that is known to be wrong."""
    unsound = {record.label for record in records if record.wrong or background.caveat(record)}
    if len(rankings) == 1 and rankings[0].scores[0].solver not in unsound:
        yield from winner(rankings[0])


def _coverage(records: Sequence[Record]) -> Iterator[str]:
    """A case that failed with no verdict to judge has been told already."""
    right = sum(record.right for record in records)
    unjudged = [record for record in records if not record.judged]
    if untold := [r for r in unjudged if r.why_red.keys() <= {"contradiction", "over-budget"}]:
        share = f"{len(untold):,} of {plural(len(records), 'case')}"
        yield f"{share} could not be judged{_causes(tally(untold), len(untold))}"
    if not records:
        yield "No case ran"
    elif right == len(records):
        yield f"{_were_right(records)} in {right:,} of {plural(right, 'case')}"
    elif right and right + len(unjudged) == len(records):
        yield f"{_were_right(records)} in the other {plural(right, 'case')}"


def _failures_of_twins(records: Sequence[Record]) -> Iterator[str]:
    failing = (r for r in records if r.is_of_twin and r.failures and not r.red)
    for twin, own in by_solver(failing).items():
        causes = _causes(tally(own), len(own))
        yield f"{twin} is not on trial, and failed in {plural(len(own), 'case')}{causes}"


def _were_right(records: Sequence[Record]) -> str:
    right = [record for record in records if record.right]
    return f"{_solvers(right)} {'was' if len(by_solver(right)) == 1 else 'were'} right"


def _excesses(
    records: Sequence[Record], sweeps: Sequence[Sweep], background: Background
) -> Iterator[str]:
    if over := [r for r in records if over_budget(r) and not background.explains_excess(r)]:
        yield f"The bound{constants(over)} was exceeded by {listed(list(by_solver(over)))}"
    if steep := {sweep.solver for sweep in sweeps if sweep.broken}:
        yield f"The count grows faster than a suite allows for {listed(sorted(steep))}"
    if unchecked := [sweep.solver for sweep in sweeps if sweep.doubt]:
        limits = plural(len(unchecked), "growth limit")
        yield f"{limits} of {listed(sorted(set(unchecked)))} could not be checked"


def _cases(records: Sequence[Record]) -> str:
    return f"{plural(len(records), 'case')} of {_solvers(records)}"


def _causes(counts: Sequence[tuple[int, str]], cases: int) -> str:
    shared = [count for count, _ in counts] == [cases]
    causes = ", ".join(fault if shared else f"{count:,} {fault}" for count, fault in counts)
    return f": {causes}" if causes else ""


def _solvers(records: Iterable[Record]) -> str:
    single, several = [], []
    for title, own in by_engine(records, apart=()).items():
        if (variants := len(by_solver(own))) > 1:
            several.append(f"{variants} variants of {own[0].solver}")
        else:
            single.append(title)
    return listed(single + several)
