"""The summary for a terminal, or for a CI log with no colour and no Unicode."""

from collections.abc import Iterator, Sequence

from ..core.table import Table
from .parts.growth_table import folded_growth_table, growth_table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.screen import Screen
from .parts.suite_table import Row, shortened, suite_table
from .parts.summary import Summary

# With pytest's heading, its closing lines and those that name the files written, this makes 45.
_MOST_LINES = 39
# Up to so many solvers keep their paragraphs, and with them the phrases that people search for.
_ALWAYS_PARAGRAPHS = 3
_FAMILIES_SHOWN = 6
_FOLDED = "This summary is folded: -v shows every suite, variant and sweep."


def render(summary: Summary, *, width: int, colour: bool, claims: bool = False) -> str:
    """The finding comes last, where it stays on the screen."""
    screen = Screen(width, colour=colour)
    body, ending = _at_length(summary, screen), _ending(summary, screen)
    if not summary.verbose and _height([*body, *ending]) > _MOST_LINES:
        body = _in_brief(summary, screen, _MOST_LINES - _height(ending) - 1)
    middle = map(screen.table, summary.claims() if claims else ())
    return "\n".join(filter(None, [*body, *middle, *ending]))


def _at_length(summary: Summary, screen: Screen) -> list[str]:
    return [
        screen.table(suite_table(summary.rows), titled=False),
        _paragraphs(summary, screen),
        _proofs_and_warnings(summary, screen),
        screen.table(growth_table(summary.sweeps)),
    ]


def _in_brief(summary: Summary, screen: Screen, room: int) -> list[str]:
    """Of the suites: those with a new failure, and the main solver's as far as there is `room`."""
    main, several = _main_solver(summary), len({row.suite for row in summary.rows}) > 1
    rows = [row for row in summary.rows if several and (row.new or row.solver == main)]
    rest = [
        _proofs_and_warnings(summary, screen),
        screen.table(folded_growth_table(summary.sweeps)),
    ]

    def blocks(rows: Sequence[Row], solvers: str) -> list[str]:
        table = screen.table(suite_table(rows), titled=False)
        return [table + screen.prose(_FOLDED), solvers, *rest]

    solvers = _paragraphs(summary, screen)
    if _height(blocks(rows, solvers)) > room and len(summary.solvers) > _ALWAYS_PARAGRAPHS:
        solvers = "".join(screen.prose(s.in_brief(), hanging="  ") for s in summary.solvers)
    excess = max(_height(blocks(rows, solvers)) - room, 0)
    return blocks(shortened(rows, main, excess), solvers)


def _proofs_and_warnings(summary: Summary, screen: Screen) -> str:
    return "".join(map(screen.verbatim, summary.proofs_and_warnings()))


def _paragraphs(summary: Summary, screen: Screen) -> str:
    return "\n".join(
        screen.heading(solver.heading)
        + "".join(screen.prose(line, "  ", hanging="    ") for line in solver.lines())
        for solver in summary.solvers
    )


def _main_solver(summary: Summary) -> str:
    """The one that ran more cases than any other, or else nobody."""
    most = max(len(solver.records) for solver in summary.solvers)
    first, *others = (s.title for s in summary.solvers if len(s.records) == most)
    return "" if others else first


def _ending(summary: Summary, screen: Screen) -> list[str]:
    headline, *sentences = summary.finding
    closing = screen.prose(f"Finding: {headline}", hanging="    ")
    closing += "".join(screen.prose(sentence, "  ", hanging="    ") for sentence in sentences)
    for caption, commands in summary.examples:
        closing += screen.prose(caption) + "".join(screen.verbatim(f"  {c}") for c in commands)
    warnings = "".join(map(screen.prose, summary.timing_warnings))
    contests = "".join(map(screen.verbatim, summary.contest_lines))
    return [*map(screen.table, _ranking_tables(summary)), warnings, contests, closing]


def _ranking_tables(summary: Summary) -> Iterator[Table]:
    for ranking in summary.rankings:
        yield ranking_table(ranking)
        tables = family_tables(ranking)
        if summary.verbose:
            yield from tables
        elif not all(score.wrong for score in ranking.scores):  # else speed is beside the point
            yield from map(_first_families, tables[:1])


def _first_families(table: Table) -> Table:
    more = len(table.rows) - _FAMILIES_SHOWN
    note = f"And {more:,} more, which -v shows." if more > 0 else ""
    return table._replace(rows=table.rows[:_FAMILIES_SHOWN], note=note)


def _height(blocks: Sequence[str]) -> int:
    """With a blank line between each two."""
    return sum(block.count("\n") + 1 for block in blocks if block) - 1
