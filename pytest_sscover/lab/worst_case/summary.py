"""The lines that tell what a search for the worst case has found."""

from collections.abc import Collection, Iterator, Mapping

from ...analysis.assessment import Assessment
from ...analysis.causes import causes
from ...analysis.sweeps import Sweep
from ...core.faults import Fault
from ...core.record import Record
from ...report.parts.count_phrases import over_budget, wrong_answers_text
from ...report.parts.next_commands import shell_path, write_out_steps
from ...suite.case import Settings
from ...utils.text import format_ratio, plural
from .measuring import Candidate
from .suite import WorstCaseSuite


def family_lines(candidate: Candidate, assessment: Assessment, settings: Settings) -> Iterator[str]:
    """Yield the lines that show one family of the suite, its counts, and how they grow."""
    [sweep] = (each for each in assessment.sweeps if each.cases[0].family == candidate.family)
    if candidate.pattern:
        yield "The worst pattern, in which i runs from 1 to k - 1:"
        yield from (f"    {block}" for block in candidate.pattern)
    else:
        yield f"The family {candidate.family} is worse:"
    factor = f"{settings.c:g}*" if settings.c else ""
    share = f"share of {factor}N^{settings.degree:g}"
    yield _row(candidate.size_name, "N", sweep.cases[0].unit, share)
    for case in sorted(sweep.cases, key=lambda case: case.size or 0):
        size = (case.parameters or {})[candidate.size_name]
        if case.count and case.size:
            ratio = case.count / ((settings.c or 1) * case.size**settings.degree)
            yield _row(size, f"{case.size:,}", f"{case.count:,}", format_ratio(ratio))
        else:
            yield _row(size, f"{case.size or 0:,}", "none", "")
    yield _growth_sentence(sweep)


def setback_lines(failures: Mapping[Fault, Record], timeouts: Collection[Record]) -> Iterator[str]:
    """Yield the lines on each way in which the solver gave the search no answer, once for each."""
    for fault, record in failures.items():
        yield f"The search passed over formulas with the fault {fault}: {record.details[fault]}"
        yield from (f"    {step}" for step in write_out_steps(record))
        yield "    to find such failures and make them small, run sscover fuzz"
    if timeouts:
        smallest = min(timeouts, key=lambda record: record.size or 0)
        example = f"{smallest.details['timeout']} on {plural(smallest.size or 0, 'literal')}"
        yield f"It was too slow for the search on {plural(len(timeouts), 'pattern')}: {example}"
        yield from (f"    {step}" for step in write_out_steps(smallest))
        yield "    Such a pattern is judged only on the sizes that were answered."


def closing_lines(assessment: Assessment, suite: WorstCaseSuite) -> Iterator[str]:
    """Yield the lines on the suite's failing cases, and on what the search has shown."""
    records = assessment.records
    if any(record.wrong for record in records):
        yield f"It gave wrong answers in the suite: {wrong_answers_text(records)}."
    above = [record for record in records if record.known and over_budget(record)]
    if above:
        yield f"Its count is above the default bound on {plural(len(above), 'formula')}."
    if any(record.known for record in records):
        yield f"That is stored in {suite.known_path}, so that the suite tests growth alone."
    for smallest, others in causes(records):
        for reason, detail in smallest.why_red.items():
            yield f"{reason} on {plural(1 + len(others), 'formula')} of the suite: {detail}"
    if not any(sweep.broken or sweep.doubt for sweep in assessment.sweeps):
        yield f"Nothing was found that grows faster than N^{suite.max_exponent:g}."
        yield "That proves nothing of other formulas."
    yield f"To run the suite: pytest {shell_path(str(suite.path))}"


def _row(size: object, literals: str, count: str, ratio: str) -> str:
    return f"{size:>11} {literals:>8} {count:>22} {ratio:>14}".rstrip()


def _growth_sentence(sweep: Sweep) -> str:
    if sweep.doubt or not sweep.fit:
        return f"The growth is {sweep.doubt}."
    bend = ", and bends upward" if sweep.fit.bends_upward else ""
    growth = f"The count grows as N^{sweep.fit.exponent:.2f}{bend}"
    limit = f"the limit of N^{sweep.limit:g}"
    if sweep.broken:
        return f"{growth}. That is past {limit}."
    if round(sweep.fit.exponent, 2) > sweep.limit:
        return f"{growth}. That is within the allowance for lower-order terms above {limit}."
    return f"{growth}. That is within {limit}."
