"""The lines with which `sscover report --check` ends."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..analysis.assessment import Assessment
from ..analysis.causes import Cause
from ..core.grouping import case_titles
from ..storage.pending import Pending
from ..storage.results import StoredResults
from ..utils.text import join_names, plural, printable

_CAUSES_SHOWN = 20


def check_text(
    assessment: Assessment, gaps: Sequence[str], excused_gaps: Sequence[str] = (), *, verbose: bool
) -> str:
    """Return the text that says whether the results pass.

    It has a line for each failure and each growth limit that could not be checked, and a last line
    with the result. `gaps` are sentences on what the results lack, and each is a failure.
    `excused_gaps` are the same, but are only listed.
    """
    skipped = [sweep for sweep in assessment.sweeps if sweep.doubt and not sweep.red]
    lines = list(_failure_lines(assessment, verbose=verbose))
    lines += [f"FAIL {gap}" for gap in gaps]
    lines += [f"SKIP {gap}; --require-all makes that a failure" for gap in excused_gaps]
    lines += [
        f"SKIP {sweep.suite}: growth of {sweep.name}[{sweep.solver}] {sweep.doubt}"
        for sweep in skipped
    ]
    lines.append(_result_line(assessment, gaps=len(gaps), skipped_limits=len(skipped)))
    return "".join(f"{printable(line)}\n" for line in lines)


def gaps_in_files(
    files: Mapping[Path, StoredResults], pending: Mapping[Path, Pending]
) -> Iterator[str]:
    """Yield a sentence on each way in which a results file is not whole."""
    for path, file in files.items():
        if file.torn:
            yield f"{path} ends in half a record, so its run was cut short"
        if path in pending and file.stale:
            yield f"{path} is stale: a later run began on it, and ended no case"
        elif path in pending:
            yield f"{path} is of a run that did not finish: {_what_is_missing(pending[path])}"


def _what_is_missing(pending: Pending) -> str:
    phrases = []
    count = len(pending.cases) + pending.unnamed
    if count:
        phrases.append(f"{plural(count, 'case')} {'is' if count == 1 else 'are'} missing")
    if pending.cases:
        first = min(pending.cases)
        phrases.append(f"such as {first.instance}[{first.solver}] of the suite {first.suite}")
    phrases += [f"{name} could not be collected" for name in sorted(pending.manifests)]
    return ", ".join(phrases)


def _failure_lines(assessment: Assessment, *, verbose: bool) -> Iterator[str]:
    """Yield a line for each of the first few causes, or with `verbose` for every red record."""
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


def _result_line(assessment: Assessment, *, gaps: int, skipped_limits: int) -> str:
    red = assessment.red
    interrupted = sum(record.interrupted for record in red)
    failures = plural(len(red) + gaps - interrupted, "failure")
    if interrupted:
        failures += f" and {interrupted:,} interrupted"

    checked = [plural(len(assessment.records), "case")]
    if assessment.growth:
        checked.append(plural(len(assessment.growth), "growth limit"))
    if assessment.gate_records:
        checked.append(plural(len(assessment.gate_records), "gate"))

    result = "failed" if red or gaps else "passed"
    line = f"Check {result}: {failures} in {join_names(checked)}."
    if skipped_limits:
        line += f" Not checked: {plural(skipped_limits, 'growth limit')}."
    return line
