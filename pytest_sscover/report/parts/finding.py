"""The finding, with examples of formulas that refute a solver."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...analysis.assessment import Assessment
from ...analysis.background import Background
from ...analysis.ranking import Ranking
from ...analysis.sweeps import Sweep
from ...core.faults import WRONG_ANSWERS, Reason
from ...core.grouping import by_engine, by_solver, grouped
from ...core.record import Record
from ...utils.text import join_names, plural, printable
from .count_phrases import (
    Occurrences,
    bounds_text,
    over_budget,
    tally_faults,
    tally_reasons,
    wrong_answers_text,
)
from .next_commands import next_steps
from .ranking_tables import winner_sentences

_EXAMPLES_SHOWN = 3
# The finding reports these reasons whether they are known failures or new.
_TOLD_EVEN_IF_KNOWN: frozenset[Reason] = WRONG_ANSWERS | {"over-budget"}
# These reasons have sentences of their own. The others are counted together in one sentence.
_TOLD_SEPARATELY: frozenset[Reason] = _TOLD_EVEN_IF_KNOWN | {"contradiction", "interrupted"}


class Example(NamedTuple):
    """A sentence that names a formula which refutes a solver, and commands to study the case."""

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
    """Return the finding's sentences on all but the gates, the gravest first.

    `failed` is whether pytest's run failed, which it can also do for reasons outside the records.
    """
    records = assessment.on_trial
    disputed = [record for record in records if "contradiction" in record.why_red]

    sentences = list(_wrong_answers(records, background))
    sentences += _contradictions(disputed)
    sentences += _other_failures(assessment.records, sweeps)
    if failed and not assessment.red:
        sentences.append("The run failed, for a reason that pytest reports itself")
    sentences += _exceeded_bounds(records, background)
    sentences += _growth_limits(sweeps)
    if not disputed:
        sentences += _winner(assessment.records, rankings, background)
    sentences += _coverage(records)
    sentences += _failures_of_twins(assessment.records)
    sentences += background.bound_sentences(records)
    sentences += _caveats(records, background)
    sentences += _known_or_new(assessment, failed=failed)
    return [printable(f"{sentence}.") for sentence in sentences]


def examples(records: Sequence[Record], background: Background) -> list[Example]:
    """Return the smallest formula that proves an algorithm wrong, for the first few algorithms."""
    refuting = [record for record in records if record.provably_wrong]
    groups = sorted(grouped(refuting, background.algorithm).values(), key=_most_notable_first)
    smallest = [min(group, key=_simplest_first) for group in groups[:_EXAMPLES_SHOWN]]
    return [_example(record, background) for record in smallest]


def _example(record: Record, background: Background) -> Example:
    size = "" if record.size is None else f", N = {record.size:,}"
    name = record.instance.rpartition("/")[2]
    name = f"shuffled copy {record.run} of {name}" if record.shuffled else name
    kind = "sequence" if record.calls else "formula"
    caption = f"The smallest {kind} that refutes {record.label} is {name}{size}"
    # The first step for a generated formula or a copy only writes it to a file.
    steps_shown = 2 if record.family or record.shuffled else 1
    commands = [printable(step.command) for step in next_steps(record, background)[:steps_shown]]
    caption += ":" if commands else "."
    return Example(printable(caption), commands)


def _most_notable_first(refuting: Sequence[Record]) -> tuple[bool, bool, int]:
    """Return the sort key for a solver's wrong answers, which decides who is reported first.

    Solvers with new failures come first, then those with default options, then the most often
    wrong.
    """
    all_known = all(record.known for record in refuting)
    only_variants = all(record.options for record in refuting)
    return all_known, only_variants, -len(refuting)


def _simplest_first(record: Record) -> tuple[bool, bool, int | None, str]:
    """Return a sort key that puts default options first, and then the smallest formula."""
    return bool(record.options), record.size is None, record.size, record.solver


def _wrong_answers(records: Sequence[Record], background: Background) -> Iterator[str]:
    refuting = [record for record in records if record.provably_wrong]
    if refuting:
        first_group, *other_groups = sorted(by_solver(refuting).values(), key=_most_notable_first)
        first = first_group[0]
        headline = background.headline(first)
        if headline:
            yield headline
        solver_records = [record for record in records if record.label == first.label]
        yield f"{first.label} is refuted: {wrong_answers_text(solver_records)}"
        if other_groups:
            others = [record for group in other_groups for record in group]
            yield f"Also refuted: {_solver_names(others)}"

    doubtful = [record for record in records if record.wrong and not record.provably_wrong]
    if doubtful:
        yield (
            f"The manifest's expectation contradicts {plural(len(doubtful), 'verdict')} of "
            f"{_solver_names(doubtful)}, and nothing shows which is right"
        )


def _contradictions(disputed: Sequence[Record]) -> Iterator[str]:
    if disputed:
        formulas = {record.digest for record in disputed}
        yield (
            f"The verdicts of {_solver_names(disputed)} contradict each other on "
            f"{plural(len(formulas), 'formula')}, and nothing shows which is right"
        )


def _other_failures(records: Sequence[Record], sweeps: Sequence[Sweep]) -> Iterator[str]:
    """Yield sentences on the failures that no other sentence covers.

    Those are cases that failed in other ways, such as by a crash, known failures of a growth limit
    that are out of date, and interrupted cases.
    """
    red = [record for record in records if record.why_red.keys() - _TOLD_SEPARATELY]
    if red:
        reasons = [reason for reason in tally_reasons(red) if reason.name not in _TOLD_SEPARATELY]
        yield f"{_cases_of_solvers(red)} failed{_tally_suffix(reasons, len(red))}"

    out_of_date = {
        sweep.solver for sweep in sweeps if sweep.growth and "out-of-date" in sweep.growth.why_red
    }
    if out_of_date:
        solvers = join_names(sorted(out_of_date))
        yield f"The known failure of a growth limit is out of date for {solvers}"

    interrupted = [record for record in records if record.interrupted]
    if interrupted:
        verb = "was" if len(interrupted) == 1 else "were"
        yield f"{_cases_of_solvers(interrupted)} {verb} interrupted"


def _exceeded_bounds(records: Sequence[Record], background: Background) -> Iterator[str]:
    over = [
        record
        for record in records
        if over_budget(record) and not background.explains_excess(record)
    ]
    if over:
        solvers = list(by_solver(over))
        yield f"The bound{bounds_text(over)} was exceeded by {join_names(solvers)}"


def _growth_limits(sweeps: Sequence[Sweep]) -> Iterator[str]:
    too_steep = {sweep.solver for sweep in sweeps if sweep.broken}
    if too_steep:
        yield f"The count grows faster than a suite allows for {join_names(sorted(too_steep))}"
    unchecked = [sweep for sweep in sweeps if sweep.doubt]
    if unchecked:
        solvers = sorted({sweep.solver for sweep in unchecked})
        limits = plural(len(unchecked), "growth limit")
        yield f"{limits} of {join_names(solvers)} could not be checked"
    unclear = {sweep.name: sweep for sweep in sweeps if sweep.limit and sweep.possible_sizes}
    for name, sweep in unclear.items():
        yield f"The size of {name} could be {' or '.join(sweep.possible_sizes)}: name it in `grows`"


def _winner(
    records: Sequence[Record], rankings: Sequence[Ranking], background: Background
) -> Iterator[str]:
    """Yield sentences on the winner of the run's only ranking, unless that solver is unsound.

    Speed is no merit in a solver that is known to be wrong.
    """
    unsound = {record.label for record in records if record.wrong or background.caveat(record)}
    if len(rankings) == 1 and rankings[0].scores[0].solver not in unsound:
        yield from winner_sentences(rankings[0])


def _coverage(records: Sequence[Record]) -> Iterator[str]:
    """Yield sentences on how many cases could not be judged, and how many were right."""
    if not records:
        yield "No case ran"
        return
    total = plural(len(records), "case")
    unjudged = [record for record in records if not record.judged]
    # An unjudged case that is red for any other reason has been reported already.
    unreported = [
        record for record in unjudged if record.why_red.keys() <= {"contradiction", "over-budget"}
    ]
    if unreported:
        faults = _tally_suffix(tally_faults(unreported), len(unreported))
        yield f"{len(unreported):,} of {total} could not be judged{faults}"

    right = [record for record in records if record.right]
    if len(right) == len(records):
        yield f"{_were_right(right)} in {len(right):,} of {total}"
    elif right and len(right) + len(unjudged) == len(records):
        yield f"{_were_right(right)} in the other {plural(len(right), 'case')}"


def _failures_of_twins(records: Sequence[Record]) -> Iterator[str]:
    excused = [
        record for record in records if record.is_of_twin and record.failures and not record.red
    ]
    for twin, twin_records in by_engine(excused, apart=()).items():
        faults = _tally_suffix(tally_faults(twin_records), len(twin_records))
        cases = plural(len(twin_records), "case")
        yield f"The twin {twin} failed in {cases}{faults}. That does not fail the run"


def _caveats(records: Sequence[Record], background: Background) -> Iterator[str]:
    """Yield a warning on each solver that looks right in this run, but is known to be wrong."""
    for caveat, group in grouped(records, background.caveat).items():
        was_right = any(record.right for record in group)
        was_refuted = any(record.provably_wrong for record in group)
        if caveat and was_right and not was_refuted:
            yield caveat


def _known_or_new(assessment: Assessment, *, failed: bool) -> Iterator[str]:
    """Yield a sentence on whether any reported failure is new, if some failures are known."""
    records = [*assessment.records, *assessment.growth]
    if not any(record.known for record in records):
        return
    new = [record for record in records if record.why_red.keys() & _TOLD_EVEN_IF_KNOWN]
    if new:
        yield f"Not recorded as known: {plural(len(new), 'failure')} of {_solver_names(new)}"
    elif not (failed or assessment.red):
        yield "No failure is new: all are recorded as known"


def _were_right(right: Sequence[Record]) -> str:
    verb = "was" if len(by_solver(right)) == 1 else "were"
    return f"{_solver_names(right)} {verb} right"


def _cases_of_solvers(records: Sequence[Record]) -> str:
    return f"{plural(len(records), 'case')} of {_solver_names(records)}"


def _tally_suffix(tally: Sequence[Occurrences], case_count: int) -> str:
    """Format counts of faults as a suffix, such as ": 2 timeout, 1 crash".

    A sole fault that all the cases have gets no number.
    """
    if not tally:
        return ""
    if len(tally) == 1 and tally[0].records == case_count:
        return f": {tally[0].name}"
    return ": " + ", ".join(str(occurrences) for occurrences in tally)


def _solver_names(records: Iterable[Record]) -> str:
    """List the records' solvers in words, such as "cadical and 3 variants of ssc".

    A solver that ran with several sets of options is one entry, at the end.
    """
    single_solvers = []
    variant_groups = []
    for title, engine_records in by_engine(records, apart=()).items():
        variants = len(by_solver(engine_records))
        if variants > 1:
            variant_groups.append(f"{variants} variants of {engine_records[0].solver}")
        else:
            single_solvers.append(title)
    return join_names(single_solvers + variant_groups)
