"""`sscover report`, which summarises, merges and checks results files."""

import os
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import reduce
from operator import or_
from pathlib import Path

from ..analysis.assessment import assess
from ..analysis.breakdown import unknown_parameter_message
from ..analysis.completeness import absent_shards, still_pending
from ..core.record import Record
from ..paper.background import SSC
from ..report.check import check_text, gaps_in_files
from ..report.csv import csv_text
from ..report.html import html_page
from ..report.latex import latex_lines
from ..report.markdown import markdown_lines
from ..report.parts.summary import Summary
from ..report.terminal import render
from ..storage.merging import one_for_each_case
from ..storage.outputs import (
    FIGURE,
    LATEX,
    MARKDOWN,
    PAGE,
    SPREADSHEET,
    Kind,
    Output,
    check_distinct,
)
from ..storage.pending import NOTHING_PENDING, Pending
from ..storage.results import RESULTS, results_lines
from ..storage.results_file import lock_results, require_nothing_lost
from ..utils.errors import UserError, require_extra
from ..utils.text import printable
from .arguments import results_in


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover report` to its parser."""
    add = parser.add_argument
    add(
        "results",
        metavar="RESULTS",
        type=Path,
        nargs="+",
        help="the results files to merge; if a case has several records, "
        "the finished one that started last is used",
    )
    add(
        "--check",
        action="store_true",
        help="exit 1 if one pytest run of these cases would be red, or if a run did not finish",
    )
    add(
        "--require-verified",
        action="store_true",
        help="with --check: a case is red if its verdict is unverified, or its proof unchecked",
    )
    add(
        "--require-all",
        action="store_true",
        help="with --check: exit 1 if a shard of the run is absent",
    )
    add("--html", metavar="FILE", type=Path, help="write the report as one HTML page")
    add("--csv", metavar="FILE", type=Path, help="write a table with a row for each case")
    add(
        "--markdown",
        metavar="FILE",
        type=Path,
        help="write the summary in Markdown, as for a CI job",
    )
    add("--figures", metavar="DIR", type=Path, help="write each plot as PDF and SVG, for a paper")
    add(
        "--latex",
        metavar="FILE",
        type=Path,
        help="write the ranking of the solvers as LaTeX tables",
    )
    add("--merged", metavar="FILE", type=Path, help="write the merged records as one results file")
    add(
        "--by",
        metavar="PARAMETER",
        action="append",
        default=[],
        help="add a table with a row for each value of this parameter of a family. May be repeated",
    )
    add("--claims", action="store_true", help="add a row for each claim of the paper")
    add("-v", "--verbose", action="store_true", help="show every variant, suite and sweep in full")


def run(arguments: Namespace) -> int:
    """Print and write the reports on some results files, and return the exit status.

    The status is 0 unless --check finds a run that did not finish, or anything red.
    """
    if arguments.require_verified and not arguments.check:
        raise UserError("--require-verified is an option of --check; add that")
    if arguments.require_all and not arguments.check:
        raise UserError("--require-all is an option of --check; add that")
    with ExitStack() as cleanup:
        if arguments.merged:
            cleanup.callback(lock_results(arguments.merged).close)
        files = {path: results_in(path) for path in arguments.results}
        stored = [record for file in files.values() for record in file.records]
        if not stored:
            raise UserError(f"there are no records in {', '.join(map(str, files))}")
        if arguments.require_verified:
            assessment = assess(replace(record, require_verified=True) for record in stored)
        else:
            assessment = assess(stored)
        unknown_parameter = unknown_parameter_message(arguments.by, assessment.records)
        if unknown_parameter:
            raise UserError(f"--by: {unknown_parameter}")
        pending = still_pending(files)
        gaps = list(gaps_in_files(files, pending))
        absent = [f"shard {name} is absent" for name in absent_shards(stored, assessment.records)]
        warnings = [printable(f"Not the whole run: {gap}.") for gap in (*gaps, *absent)]
        summary = Summary(
            assessment,
            SSC,
            verbose=arguments.verbose,
            unfinished=bool(warnings),
            warnings=warnings,
            by=arguments.by,
        )
        _report(arguments, stored, summary, reduce(or_, pending.values(), NOTHING_PENDING))
    if not arguments.check:
        return 0
    if arguments.require_all:
        gaps += absent
        absent = []
    print(f"\n{check_text(assessment, gaps, absent, verbose=arguments.verbose)}", end="")
    return 1 if assessment.red or gaps else 0


def _report(
    arguments: Namespace, stored: Sequence[Record], summary: Summary, pending: Pending
) -> None:
    """Print the summary, and write the report files that the user asked for.

    Every output path is checked before anything is written. A merged file keeps what is `pending`.
    """
    csv = _output(arguments.csv, SPREADSHEET)
    markdown = _output(arguments.markdown, MARKDOWN)
    merged = _output(arguments.merged, RESULTS)
    html = _output(arguments.html, PAGE)
    latex = _output(arguments.latex, LATEX)
    figures = _figures(summary, arguments.figures) if arguments.figures else {}
    check_distinct([csv, markdown, merged, html, latex, *figures])
    merged_records = _merged(stored) if merged else []
    if merged:
        require_nothing_lost(merged, [*stored, *merged_records])
    if latex and not (summary.rankings_for_a_paper or summary.by):
        raise UserError("--latex writes a ranking, which needs two solvers on the same formulas")

    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    width = shutil.get_terminal_size().columns
    print(render(summary, width=width, colour=colour, claims=arguments.claims), end="", flush=True)
    if csv:
        csv.write([csv_text(summary.records, SSC.phases)])
    if markdown:
        markdown.write(markdown_lines(summary, claims=arguments.claims))
    if merged:
        merged.write(results_lines(merged_records, pending))
    if html:
        html.write([html_page(summary)])
    if latex:
        latex.write(latex_lines(summary))
    for figure, content in figures.items():
        figure.write_bytes(content)


def _output(path: Path | None, kind: Kind) -> Output | None:
    return Output(path, kind) if path else None


def _merged(stored: Sequence[Record]) -> list[Record]:
    """Merge the records of several results files into those that one pytest run would store.

    Surplus runs of a case count for nothing in a report, but are kept so that none is lost.
    """
    records = (*one_for_each_case(stored), *assess(stored).records)
    by_case = {record.key: record for record in records}  # an assessed record wins
    return list(by_case.values())


def _figures(summary: Summary, folder: Path) -> dict[Output, bytes]:
    """Draw the plots, and return the bytes for each of their files in `folder`."""
    require_extra("report", "--figures", "matplotlib")
    from ..report.figures import figure_files

    files = dict(figure_files(summary))
    if not files:
        raise UserError("there is nothing to plot: that needs two solvers, or counts of operations")
    return {Output(folder / name, FIGURE): content for name, content in files.items()}
