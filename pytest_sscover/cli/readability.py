"""Checking that a command's answers can be read at all, before any time is spent on fuzzing it."""

import sys

from ..lab.edge_cases import CONTROL, OPENING
from ..lab.probe import Probe
from ..report.parts.answer_advice import answer_advice, gave_no_readable_answer
from ..utils.errors import UserError
from ..utils.text import printable

_SECONDS_FOR_A_TRIVIAL_FORMULA = 3
_NEARLY_ALL = 3 / 4
_OUTPUT_LINES = 5


def require_readable_answers(probe: Probe) -> None:
    """Print advice and raise `UserError`, if few of a command's trivial answers can be read.

    It most likely has a form of its own, and then every input would seem to show a crash.
    """
    if not probe.solver.adapter.takes_arguments:
        return
    control = probe.run(CONTROL, _SECONDS_FOR_A_TRIVIAL_FORMULA).record
    if not gave_no_readable_answer(control):
        return
    records = [probe.run(trivial, _SECONDS_FOR_A_TRIVIAL_FORMULA).record for trivial in OPENING]
    unreadable = sum(map(gave_no_readable_answer, records))
    if unreadable < _NEARLY_ALL * len(records):
        return
    all_output = "\n".join(record.output for record in (control, *records))
    lines = [
        "The end of its output:",
        *(f"  | {line}" for line in control.output.expandtabs().splitlines()[-_OUTPUT_LINES:]),
        "Next:",
        *(f"  {line}" for line in answer_advice(all_output)),
        "  Put that key in the solver's entry in a manifest, and name the manifest in --manifest.",
    ]
    print(*map(printable, lines), sep="\n", file=sys.stderr)
    raise UserError(
        f"nothing was fuzzed, since {unreadable} of {len(records)} answers of {probe.solver.label} "
        f"to trivial formulas could not be read: {control.details['crash']}"
    )
