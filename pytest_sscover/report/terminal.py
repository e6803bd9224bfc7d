"""The summary for a terminal, or for a CI log with no colour and no Unicode."""

from collections.abc import Iterable, Iterator, Sequence

from ..utils.table import Table
from .parts.growth_table import folded_growth_table, growth_table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.screen import Screen
from .parts.suite_table import Row, shortened, suite_table
from .parts.summary import Summary

# With pytest's heading, its closing lines and those that name the files written, this makes 45.
_MOST_LINES = 39
# This many solvers keep their full paragraphs, which hold the phrases that people search for.
_ALWAYS_PARAGRAPHS = 3
_FAMILIES_SHOWN = 6
_FOLDED = "This summary is folded: -v shows every suite, variant and sweep."


def render(summary: Summary, *, width: int, colour: bool, claims: bool = False) -> str:
    """Return the summary as text, for a terminal of `width` columns.

    A long summary is folded to fit one screen, unless it is verbose. The finding comes last, where
    it stays in view. `claims` adds the tables of the paper's claims.
    """
    screen = Screen(width, colour=colour)
    body = _full_body(summary, screen)
    ending = _ending(summary, screen)
    if not summary.verbose and _height([*body, *ending]) > _MOST_LINES:
        room = _MOST_LINES - _height(ending) - 1
        body = _folded_body(summary, screen, room)
    asked_for = summary.parameter_tables() + (summary.claims() if claims else [])
    blocks = [*body, *map(screen.table, asked_for), *ending]
    return "\n".join(block for block in blocks if block)


def _full_body(summary: Summary, screen: Screen) -> list[str]:
    return [
        screen.table(suite_table(summary.rows, verbose=summary.verbose), titled=False),
        _solver_paragraphs(summary, screen),
        screen.verbatim(summary.proofs_and_warnings()),
        screen.table(growth_table(summary.sweeps)),
    ]


def _folded_body(summary: Summary, screen: Screen, room: int) -> list[str]:
    """Return the tables and paragraphs that open the summary, cut toward `room` lines.

    The table of suites keeps the rows with a new failure, and as many rows as fit of the solver
    that ran the most cases.
    """
    main_solver = _main_solver(summary)
    rows = []
    if len({row.suite for row in summary.rows}) > 1:
        rows = [row for row in summary.rows if row.has_new_failure or row.solver == main_solver]
    remarks = screen.verbatim(summary.proofs_and_warnings())
    growth = screen.table(folded_growth_table(summary.sweeps))

    def blocks(rows: Sequence[Row], solvers: str) -> list[str]:
        suites = screen.table(suite_table(rows, verbose=False), titled=False)
        return [suites + screen.prose(_FOLDED), solvers, remarks, growth]

    solvers = _solver_paragraphs(summary, screen)
    if _height(blocks(rows, solvers)) > room and len(summary.solvers) > _ALWAYS_PARAGRAPHS:
        briefs = [screen.prose(solver.in_brief(), hanging="  ") for solver in summary.solvers]
        solvers = "".join(briefs)
    excess = max(_height(blocks(rows, solvers)) - room, 0)
    # A merged row has wider cells, for which the headings may need another line.
    excess += max(_height(blocks(shortened(rows, main_solver, excess), solvers)) - room, 0)
    return blocks(shortened(rows, main_solver, excess), solvers)


def _solver_paragraphs(summary: Summary, screen: Screen) -> str:
    paragraphs = [
        screen.heading(solver.heading) + _indented(solver.lines(), screen)
        for solver in summary.solvers
    ]
    return "\n".join(paragraphs)


def _main_solver(summary: Summary) -> str:
    """Return the title of the solver that ran the most cases, or "" if there is a tie."""
    most_cases = max(len(solver.records) for solver in summary.solvers)
    busiest = [solver.title for solver in summary.solvers if len(solver.records) == most_cases]
    return busiest[0] if len(busiest) == 1 else ""


def _ending(summary: Summary, screen: Screen) -> list[str]:
    """Return the blocks that always end the summary, from the rankings to the finding."""
    tables = [screen.table(table) for table in _ranking_tables(summary)]
    if summary.verbose:
        tables += [screen.unbounded().table(table) for table in summary.gate_tables()]
    warnings = "".join(screen.prose(warning) for warning in summary.warnings)
    return [*tables, warnings, _finding(summary, screen)]


def _finding(summary: Summary, screen: Screen) -> str:
    block = ""
    for sentence, figures in summary.finding_with_figures():
        block += screen.prose(sentence, indent="  " if block else "Finding: ", hanging="    ")
        block += screen.verbatim(f"    {line}" for line in figures)
    for caption, commands in summary.examples:
        block += screen.prose(caption)
        block += screen.verbatim(f"  {command}" for command in commands)
    return block


def _indented(sentences: Iterable[str], screen: Screen) -> str:
    return "".join(screen.prose(sentence, indent="  ", hanging="    ") for sentence in sentences)


def _ranking_tables(summary: Summary) -> Iterator[Table]:
    for ranking in summary.rankings:
        yield ranking_table(ranking)
        tables = family_tables(ranking)
        # Where every solver is wrong, their speed on each family is beside the point.
        all_are_wrong = all(score.wrong for score in ranking.scores)
        if summary.verbose:
            yield from tables
        elif tables and not all_are_wrong:
            yield _first_families(tables[0])


def _first_families(table: Table) -> Table:
    hidden = len(table.rows) - _FAMILIES_SHOWN
    note = f"And {hidden:,} more, which -v shows." if hidden > 0 else ""
    return table._replace(rows=table.rows[:_FAMILIES_SHOWN], note=note)


def _height(blocks: Sequence[str]) -> int:
    """Return the number of lines that blocks of text take, with a blank line between each two."""
    return sum(block.count("\n") + 1 for block in blocks if block) - 1
