"""Presenting a ranking: as tables, and as sentences on its winner."""

import statistics
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...analysis.ranking import Ranking, Score
from ...analysis.significance import FEWEST_FORMULAS, NEARLY_EQUAL, TOO_FEW
from ...core.record import Verdict
from ...utils.table import Table, cells
from ...utils.text import compact, format_seconds, join_names, percent, plural
from .count_phrases import setbacks_text

_SOLVERS_SIDE_BY_SIDE = 4
_SOLVERS_NAMED = 8
_ALWAYS_SHOWN = ("Solved", "PAR-2")
_GAP_HEADING = "Against the one above"


def ranking_table(ranking: Ranking) -> Table:
    """Return a table with a row for each solver, best first, and then the virtual best."""
    solver_count = len(ranking.scores)
    solvers = "both solvers" if solver_count == 2 else f"all {solver_count} solvers"
    formulas = plural(len(ranking.formulas), "formula")
    title = f"Ranking{_by_measure(ranking)} on the {formulas} that {solvers} ran"

    gaps = [_gap(above, score) for above, score in pairwise(ranking.scores)]
    columns = _columns(ranking, gaps)
    header = list(columns)
    rows = []
    for values in zip(*columns.values(), strict=True):
        texts = ["-" if value is None else value for value in values]
        rows.append(cells(*texts))
    numeric_end = len(header) - 1 if _GAP_HEADING in header else len(header)
    note = " ".join(_notes(ranking, header, gaps))
    return Table(title, header, rows, range(1, numeric_end), note)


def family_tables(ranking: Ranking) -> list[Table]:
    """Return tables of the solvers' results on each family, a few solvers to a table.

    The list is empty if the ranking has a single family.
    """
    if len(ranking.by_family) < 2:
        return []
    solvers = [score.solver for score in ranking.scores]
    return [
        _family_table(ranking, solvers[start : start + _SOLVERS_SIDE_BY_SIDE])
        for start in range(0, len(solvers), _SOLVERS_SIDE_BY_SIDE)
    ]


def winner_sentences(ranking: Ranking) -> Iterator[str]:
    """Yield sentences, without final stops, on which solver wins a ranking or why none does.

    A winner is named only if the test of significance supports it against every other solver.
    """
    first = ranking.scores[0]
    rivals = ranking.rivals_of_first
    if not first.solved:
        return
    formulas = plural(len(ranking.formulas), "formula")
    if not rivals:
        place = f"first of {len(ranking.scores)}{_by_measure(ranking)}"
        yield f"{first.solver} ranks {place}, with {len(first.solved):,} of {formulas} solved"
        return
    ratios = [ratio for rival in rivals if (ratio := rival.against(first))]
    names = join_names([score.solver for score in (first, *rivals)], most=_SOLVERS_NAMED)
    if not ratios:
        yield "There is no clear winner: to compare their times, give the solvers one timeout"
    elif not all(ratio.has_interval for ratio in ratios):
        verb = "is" if len(ranking.formulas) == 1 else "are"
        yield f"There is no clear winner: for {names}, {formulas} {verb} {TOO_FEW}"
        yield f"That takes at least {FEWEST_FORMULAS}"
    elif all(ratio.is_level for ratio in ratios):
        yield f"There is no clear winner: {names} are level{_by_measure(ranking)} on {formulas}"
    else:
        advice = "More would help, or repeats if the times are noisy"
        yield f"There is no clear winner: {names} cannot be told apart on {formulas}. {advice}"


def _columns(ranking: Ranking, gaps: Sequence[str | None]) -> dict[str, Sequence[object]]:
    """Return the columns by heading, without the optional ones that are empty."""
    scores = [*ranking.scores, ranking.virtual_best]
    columns: dict[str, Sequence[object]] = {
        "Solver": [f"{score.solver} *" if score.wrong else score.solver for score in scores],
        "Solved": [len(score.solved) for score in scores],
        "Sat": [_solved_as("sat", score) for score in scores],
        "Unsat": [_solved_as("unsat", score) for score in scores],
        "Wrong": [score.wrong for score in scores],
        "Instructions": [_mean_instructions(score) for score in scores],
        "PAR-2": [_par2(score) for score in scores],
        "Alone": [score.alone for score in scores],
        "Spread": [None if score.spread is None else f"{score.spread:.0%}" for score in scores],
        _GAP_HEADING: [None, *gaps, None],  # the first solver and the virtual best have no gap
    }
    return {
        heading: values
        for heading, values in columns.items()
        if any(values) or heading in _ALWAYS_SHOWN
    }


def _family_table(ranking: Ranking, solvers: Sequence[str]) -> Table:
    measure = "instructions" if ranking.counted else "PAR-2"
    cost_text = _mean_instructions if ranking.counted else _par2
    rows = []
    for name, family in ranking.by_family.items():
        results = {
            score.solver: f"{len(score.solved)} ({cost_text(score) or '-'})"
            for score in family.scores
        }
        rows.append(cells(name, len(family.formulas), *(results[solver] for solver in solvers)))
    header = cells("Family", "Formulas", *solvers)
    return Table(f"By family: solved, and {measure}", header, rows, range(1, len(header)))


def _by_measure(ranking: Ranking) -> str:
    return " by instructions" if ranking.counted else ""


def _solved_as(verdict: Verdict, score: Score) -> int:
    return sum(runs.first.verdict == verdict for runs in score.solved)


def _gap(above: Score, score: Score) -> str | None:
    """Return a phrase that compares a solver with the solver ranked just above.

    The penalty for a wrong answer or a crash is not slowness, so such a solver gets no ratio.
    """
    if score.setbacks:
        return setbacks_text(score.setbacks)
    ratio = score.against(above)
    if ratio is None:
        return None
    if ratio.verdict == "slower":
        return f"{'more' if score.instructions else 'slower'}, {ratio}"
    if not ratio.has_interval:
        return f"{TOO_FEW}, {ratio}"
    return f"{'level' if ratio.is_level else 'unclear'}, {ratio}"


def _mean_instructions(score: Score) -> str | None:
    if not score.instructions:
        return None
    mean = statistics.fmean(score.instructions)
    return compact(round(mean))


def _par2(score: Score) -> str | None:
    return None if score.par2 is None else format_seconds(score.par2)


def _notes(ranking: Ranking, header: Sequence[str], gaps: Sequence[str | None]) -> Iterator[str]:
    """Yield the sentences below the table, which explain its columns and its limits."""
    yield from _notes_on_measures(ranking)
    if "Alone" in header:
        yield "Alone: solved by no other."
    if "Spread" in header:
        yield "Spread: how far the runs on one formula typically lie apart."
    scores_with_gaps = zip(ranking.scores[1:], gaps, strict=True)
    has_ratio = any(gap and not score.setbacks for score, gap in scores_with_gaps)
    if has_ratio:
        measure = "instructions, with its" if ranking.counted else "PAR-2, with its 95%"
        yield f"The last column is the ratio of {measure} interval."
    if any(gap and gap.startswith("level") for gap in gaps):
        yield f"Level: no clear difference, and none above {percent(NEARLY_EQUAL)}."
    if any(score.wrong for score in ranking.scores):
        yield "* A wrong answer counts as unsolved."
    solved = [runs for score in ranking.scores for runs in score.solved]
    unverified = sum(not all(record.right for record in runs.records) for runs in solved)
    if unverified:
        yield f"Solved includes {plural(unverified, 'unverified answer')}."
    if ranking.left_out:
        yield f"Left out, since not all ran them: {plural(ranking.left_out, 'formula')}."


def _notes_on_measures(ranking: Ranking) -> Iterator[str]:
    if ranking.counted:
        formulas = plural(len(ranking.counted), "counted formula")
        yield f"Instructions: the mean on {formulas}, with twice the largest for an unsolved one."
    if ranking.timeouts:
        least = min(ranking.timeouts)
        most = max(ranking.timeouts)
        penalty = f"2 x {most:g}" if least == most else f"twice its timeout ({least:g} to {most:g})"
        yield f"PAR-2: mean {ranking.time_name}, with {penalty} for an unsolved formula."
    else:
        yield "No PAR-2: the solvers' timeouts differ, or are not on record."
