"""A ranking as tables, and as a sentence."""

import math
import statistics
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...analysis.ranking import Ranking, Score
from ...analysis.significance import FEWEST_FORMULAS, NEARLY_EQUAL, TOO_FEW
from ...core.table import Table, cells
from ...core.text import compact, listed, percent, plural
from .count_phrases import setbacks

_MOST_DECIMALS = 6
_SOLVERS_SIDE_BY_SIDE = 4
_ALWAYS_SHOWN = ("Solved", "PAR-2")
_GAP = "Against the one above"


def ranking_table(ranking: Ranking) -> Table:
    count, scores = len(ranking.scores), [*ranking.scores, ranking.virtual_best]
    solvers = "both solvers" if count == 2 else f"all {count} solvers"
    formulas = plural(len(ranking.formulas), "formula")
    title = f"Ranking{_measure(ranking)} on the {formulas} that {solvers} ran"
    verdicts = [[runs.first.verdict for runs in score.solved] for score in scores]
    gaps = [_gap(*pair) for pair in pairwise(ranking.scores)]
    columns: dict[str, Sequence[object]] = {
        "Solver": [f"{score.solver} *" if score.wrong else score.solver for score in scores],
        "Solved": [len(own) for own in verdicts],
        "Sat": [own.count("sat") for own in verdicts],
        "Unsat": [own.count("unsat") for own in verdicts],
        "Wrong": [score.wrong for score in scores],
        "Instructions": [_mean_instructions(score) for score in scores],
        "PAR-2": [_par2(score) for score in scores],
        "Alone": [score.alone for score in scores],
        "Spread": [None if score.spread is None else f"{score.spread:.0%}" for score in scores],
        _GAP: [None, *gaps, None],
    }
    columns = {name: own for name, own in columns.items() if any(own) or name in _ALWAYS_SHOWN}
    rows = [
        cells(*("-" if v is None else v for v in row))
        for row in zip(*columns.values(), strict=True)
    ]
    numeric = range(1, len(columns) - (_GAP in columns))
    return Table(
        title, list(columns), rows, numeric, " ".join(_notes(ranking, list(columns), gaps))
    )


def family_tables(ranking: Ranking) -> list[Table]:
    """The breakdown by family, a few solvers to a table. There is none of a single family."""
    if len(families := ranking.by_family) < 2:
        return []
    solvers = [score.solver for score in ranking.scores]
    scores = {name: {s.solver: s for s in own.scores} for name, own in families.items()}
    tables = []
    measure, figure = ("instructions", _mean_instructions) if ranking.counted else ("PAR-2", _par2)

    def in_brief(score: Score) -> str:
        return f"{len(score.solved)} ({figure(score) or '-'})"

    for start in range(0, len(solvers), _SOLVERS_SIDE_BY_SIDE):
        some = solvers[start : start + _SOLVERS_SIDE_BY_SIDE]
        rows = [
            cells(name, len(own.formulas), *(in_brief(scores[name][solver]) for solver in some))
            for name, own in families.items()
        ]
        header = cells("Family", "Formulas", *some)
        tables.append(
            Table(f"By family: solved, and {measure}", header, rows, range(1, len(header)))
        )
    return tables


def winner(ranking: Ranking) -> Iterator[str]:
    """Sentences that name a winner only if the test supports it against every other solver."""
    first, rivals = ranking.scores[0], ranking.rivals_of_first
    if not first.solved:
        return
    count = len(ranking.formulas)
    formulas = plural(count, "formula")
    if not rivals:
        place = f"first of {len(ranking.scores)}{_measure(ranking)}"
        yield f"{first.solver} ranks {place}, with {len(first.solved):,} of {formulas} solved"
        return
    ratios = [ratio for rival in rivals if (ratio := rival.against(first))]
    names = listed([score.solver for score in (first, *rivals)], most=8)
    if not ratios:
        yield "There is no clear winner: to compare their times, give the solvers one timeout"
    elif any(ratio.verdict == TOO_FEW for ratio in ratios):
        verb = "is" if count == 1 else "are"
        yield f"There is no clear winner: for {names}, {formulas} {verb} {TOO_FEW}"
        yield f"That takes at least {FEWEST_FORMULAS}"
    elif all(ratio.is_level for ratio in ratios):
        yield f"There is no clear winner: {names} are level{_measure(ranking)} on {formulas}"
    else:
        advice = "More would help, or repeats if the times are noisy"
        yield f"There is no clear winner: {names} cannot be told apart on {formulas}. {advice}"


def _measure(ranking: Ranking) -> str:
    return " by instructions" if ranking.counted else ""


def _gap(above: Score, score: Score) -> str | None:
    """The penalty for a wrong answer or a crash is no slowness, so it gets no ratio."""
    if score.setbacks:
        return setbacks(score.setbacks)
    if not (ratio := score.against(above)):
        return None
    if ratio.verdict == "slower":
        return f"{'more' if score.instructions else 'slower'}, {ratio}"
    if ratio.verdict == TOO_FEW:
        return f"{TOO_FEW}, {ratio}"
    return f"{'level' if ratio.is_level else 'unclear'}, {ratio}"


def _mean_instructions(score: Score) -> str | None:
    return compact(round(statistics.fmean(score.instructions))) if score.instructions else None


def _par2(score: Score) -> str | None:
    """With one decimal, or as many as three digits need."""
    if (seconds := score.par2) is None:
        return None
    decimals = 2 - math.floor(math.log10(seconds or 1))
    return f"{seconds:.{min(max(decimals, 1), _MOST_DECIMALS)}f}"


def _notes(ranking: Ranking, columns: Sequence[str], gaps: Sequence[str | None]) -> Iterator[str]:
    if ranking.counted:
        formulas = plural(len(ranking.counted), "counted formula")
        yield f"Instructions: the mean on {formulas}, with twice the largest for an unsolved one."
    if ranking.timeouts:
        least, most = min(ranking.timeouts), max(ranking.timeouts)
        penalty = f"2 x {most:g}" if least == most else f"twice its timeout ({least:g} to {most:g})"
        yield f"PAR-2: mean {ranking.time_name}, with {penalty} for an unsolved formula."
    else:
        yield "No PAR-2: the solvers' timeouts differ, or are not on record."
    if "Alone" in columns:
        yield "Alone: solved by no other."
    if "Spread" in columns:
        yield "Spread: how far the runs on one formula typically lie apart."
    below = zip(ranking.scores[1:], gaps, strict=True)
    has_ratio = any(gap and not score.setbacks for score, gap in below)
    if has_ratio:
        measure = "instructions, with its" if ranking.counted else "PAR-2, with its 95%"
        yield f"The last column is the ratio of {measure} interval."
    if any(gap.startswith("level") for gap in filter(None, gaps)):
        yield f"Level: no clear difference, and none above {percent(NEARLY_EQUAL)}."
    if any(score.wrong for score in ranking.scores):
        yield "* A wrong answer counts as unsolved."
    solved = (runs for score in ranking.scores for runs in score.solved)
    if doubtful := sum(not all(record.right for record in runs.records) for runs in solved):
        yield f"Solved includes {plural(doubtful, 'unverified answer')}."
    if ranking.left_out:
        yield f"Left out, since not all ran them: {plural(ranking.left_out, 'formula')}."
