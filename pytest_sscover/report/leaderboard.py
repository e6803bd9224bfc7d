"""A ranking as a table."""

import math
from collections.abc import Iterator

from ..core.table import Table, cells
from ..core.text import plural
from .ranking import Ranking, Score

_HEADER = ("Solver", "Solved", "Sat", "Unsat", "Wrong", "PAR-2", "Alone")
_MOST_DECIMALS = 6


def ranking_table(ranking: Ranking) -> Table:
    count = len(ranking.scores)
    solvers = "both solvers" if count == 2 else f"all {count} solvers"
    title = f"Ranking on the {plural(len(ranking.formulas), 'formula')} that {solvers} ran"
    rows = [_row(score) for score in (*ranking.scores, ranking.virtual_best)]
    return Table(title, _HEADER, rows, range(1, 7), " ".join(_notes(ranking)))


def _row(score: Score) -> list[str]:
    verdicts = [record.verdict for record in score.solved]
    figures = (
        len(verdicts),
        verdicts.count("sat"),
        verdicts.count("unsat"),
        score.wrong,
        None if score.par2 is None else _seconds(score.par2),
        score.alone,
    )
    name = f"{score.solver} *" if score.wrong else score.solver
    return cells(name, *("-" if figure is None else figure for figure in figures))


def _seconds(seconds: float) -> str:
    """With one decimal, or as many as three digits need."""
    decimals = 2 - math.floor(math.log10(seconds or 1))
    return f"{seconds:.{min(max(decimals, 1), _MOST_DECIMALS)}f}"


def _notes(ranking: Ranking) -> Iterator[str]:
    if ranking.timeouts:
        least, most = min(ranking.timeouts), max(ranking.timeouts)
        penalty = f"2 x {most:g}" if least == most else f"twice its timeout ({least:g} to {most:g})"
        yield f"PAR-2: mean seconds, with {penalty} for an unsolved formula."
    else:
        yield "No PAR-2: the solvers' timeouts differ, or are not on record."
    yield "Alone: solved by no other."
    if any(score.wrong for score in ranking.scores):
        yield "* A wrong answer counts as unsolved."
    if doubtful := sum(not record.right for score in ranking.scores for record in score.solved):
        yield f"Solved includes {plural(doubtful, 'unverified answer')}."
    if ranking.left_out:
        yield f"Left out, since not all ran them: {plural(ranking.left_out, 'formula')}."
