"""The lines with which `sscover report --check` ends."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..analysis.assessment import Assessment
from ..analysis.causes import Cause
from ..core.grouping import case_titles
from ..core.text import join_names, plural, printable

_CAUSES_SHOWN = 20


def check_text(assessment: Assessment, torn: Sequence[Path], *, verbose: bool) -> str:
    """Return the text with which `sscover report --check` says whether the results pass.

    It has a line for each failure and each limit on growth that could not be checked, and a last
    line with the result. `torn` holds the results files that end in half a record.
    """
    skipped = [sweep for sweep in assessment.sweeps if sweep.doubt and not sweep.red]
    lines = list(_failure_lines(assessment, verbose=verbose))
    lines += [f"FAIL {path} ends in half a record, so its run was cut short" for path in torn]
    lines += [
        f"SKIP {sweep.suite}: growth of {sweep.name}[{sweep.solver}] {sweep.doubt}"
        for sweep in skipped
    ]
    lines.append(_result_line(assessment, torn_files=len(torn), skipped_limits=len(skipped)))
    return "".join(f"{printable(line)}\n" for line in lines)


def _failure_lines(assessment: Assessment, *, verbose: bool) -> Iterator[str]:
    """Yield a line for each group of cases that failed alike, up to a fixed number of groups.

    With `verbose`, yield a line for every failed case.
    """
    title = case_titles(assessment.records)
    red = assessment.red
    shown = [Cause(record, ()) for record in red] if verbose else assessment.causes[:_CAUSES_SHOWN]
    for record, others in shown:
        mark = "STOP" if record.interrupted else "FAIL"
        reasons = [f"{name} ({why})" if why else name for name, why in record.why_red.items()]
        alike = f"; and {plural(len(others), 'more case')} alike" if others else ""
        yield f"{mark} {title(record)}: {'; '.join(reasons)}{alike}"
    hidden = len(red) - sum(1 + len(cause.others) for cause in shown)
    if hidden:
        yield f"And {hidden:,} more, which -v shows."


def _result_line(assessment: Assessment, *, torn_files: int, skipped_limits: int) -> str:
    red = assessment.red
    interrupted = sum(record.interrupted for record in red)
    failures = plural(len(red) + torn_files - interrupted, "failure")
    if interrupted:
        failures += f" and {interrupted:,} interrupted"

    checked = [plural(len(assessment.records), "case")]
    if assessment.growth:
        checked.append(plural(len(assessment.growth), "growth limit"))
    if assessment.slowdowns:
        checked.append(plural(len(assessment.slowdowns), "slowdown limit"))

    result = "failed" if red or torn_files else "passed"
    line = f"Check {result}: {failures} in {join_names(checked)}."
    if skipped_limits:
        line += f" Not checked: {plural(skipped_limits, 'growth limit')}."
    return line
