"""A ranking as a table."""

import math
from collections.abc import Iterator

from ..core.table import Table, cells
from ..core.text import plural
from .ranking import Ranking, Score

_HEADER = ("Solver", "Solved", "Sat", "Unsat", "Wrong", "PAR-2", "Alone")
_MOST_DECIMALS = 6


def ranking_table(ranking: Ranking) -> Table:
    best = ranking.virtual_best
    # Three digits for the least score, and as many decimals for the rest, so that they line up.
    decimals = min(max(2 - math.floor(math.log10(best.par2 or 1)), 1), _MOST_DECIMALS)

    def row(score: Score) -> list[str]:
        verdicts = [record.verdict for record in score.solved]
        return cells(
            f"{score.solver} *" if score.wrong else score.solver,
            len(verdicts),
            verdicts.count("sat"),
            verdicts.count("unsat"),
            "-" if score is best else score.wrong,
            "-" if score.par2 is None else f"{score.par2:.{decimals}f}",
            "-" if score is best else score.alone,
        )

    formulas = plural(len(ranking.heats), "formula")
    title = f"Ranking on the {formulas} that all {len(ranking.scores)} solvers ran"
    rows = [*map(row, ranking.scores), row(best)]
    return Table(title, _HEADER, rows, range(1, 7), " ".join(_notes(ranking)))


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
