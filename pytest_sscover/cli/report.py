"""`sscover report`."""

import os
import shutil
import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from pathlib import Path

from ..analysis.assessment import assess
from ..core.errors import UserError, require_extra
from ..core.record import Record
from ..paper.background import SSC
from ..report.csv import csv_text
from ..report.html import html_page
from ..report.latex import latex_lines
from ..report.markdown import markdown_lines
from ..report.parts.summary import Summary
from ..report.terminal import render
from ..storage.merging import one_for_each_case
from ..storage.outputs import FIGURE, LATEX, MARKDOWN, PAGE, SPREADSHEET, Output, check_distinct
from ..storage.results import RESULTS, read_results, results_lines
from ..storage.results_file import lock_results, require_nothing_lost
from .arguments import warn


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "results",
        metavar="RESULTS",
        type=Path,
        nargs="+",
        help="merged; for a repeated case, the finished record that started last counts",
    )
    add("--html", metavar="FILE", type=Path, help="write a self-contained page")
    add("--csv", metavar="FILE", type=Path, help="write a row for each case")
    add("--markdown", metavar="FILE", type=Path, help="write a summary for a CI job")
    add("--figures", metavar="DIR", type=Path, help="write each plot as PDF and SVG, for a paper")
    add("--latex", metavar="FILE", type=Path, help="write the ranking as booktabs tables")
    add("--merged", metavar="FILE", type=Path, help="write the merged results")
    add("--claims", action="store_true", help="add a row for each claim of the paper")
    add("-v", "--verbose", action="store_true", help="fold nothing: every variant, suite and sweep")


def records_in(path: Path) -> list[Record]:
    records, torn = read_results(path)
    if torn:
        warn(f"{path}: the last line is torn, and is left out")
    return records


def run(arguments: Namespace) -> int:
    with ExitStack() as cleanup:
        if arguments.merged:
            cleanup.callback(lock_results(arguments.merged).close)
        _report(arguments)
    return 0


def _report(arguments: Namespace) -> None:
    stored = [record for path in arguments.results for record in records_in(path)]
    if not (records := one_for_each_case(stored)):
        raise UserError(f"there are no records in {', '.join(map(str, arguments.results))}")
    csv, markdown, merged, html, latex = outputs = [
        path and Output(path, kind)
        for path, kind in (
            (arguments.csv, SPREADSHEET),
            (arguments.markdown, MARKDOWN),
            (arguments.merged, RESULTS),
            (arguments.html, PAGE),
            (arguments.latex, LATEX),
        )
    ]
    summary = Summary(assess(stored), SSC, verbose=arguments.verbose)
    figures = _figures(summary, arguments.figures) if arguments.figures else {}
    check_distinct([*outputs, *figures])
    if merged:
        require_nothing_lost(merged, stored)
    if latex and not summary.rankings:
        raise UserError("--latex writes a ranking, which needs two solvers on the same formulas")

    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    width = shutil.get_terminal_size().columns
    print(render(summary, width=width, colour=colour, claims=arguments.claims), end="", flush=True)
    if csv:
        csv.write([csv_text(summary.records, SSC.phases)])
    if markdown:
        markdown.write(markdown_lines(summary, claims=arguments.claims))
    if merged:
        merged.write(results_lines(records))
    if html:
        html.write([html_page(summary)])
    if latex:
        latex.write(latex_lines(summary))
    for figure, content in figures.items():
        figure.write_bytes(content)


def _figures(summary: Summary, folder: Path) -> dict[Output, bytes]:
    require_extra("report", "--figures", "matplotlib")
    from ..report.figures import figure_files

    if not (files := dict(figure_files(summary))):
        raise UserError("there is nothing to plot: that needs two solvers, or counts of operations")
    return {Output(folder / name, FIGURE): content for name, content in files.items()}
