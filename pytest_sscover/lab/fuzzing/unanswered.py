"""Telling a solver's bug from a hard formula, when the solver gives no answer.

An unanswered formula shows a bug only if it shrinks to an easy formula that goes unanswered too.
Where a sound solver is merely slow, shrinking under a short time limit ends at a formula that takes
little more than that limit, and the solver then answers within the full limit. A hang does not.

This shrinking has no deadline, so that a slow machine comes to the same formula as a quick machine.
Cheap checks come first, to pass over most hard formulas before any shrinking.
"""

import math

from ..formulas import CALL, is_call, variables_of
from ..fuzz_input import TINY_VARIABLES, FuzzInput
from ..shrinking.input_shrinker import InputShrinker

# A formula that takes MiniSat more conflicts may be hard for a sound solver.
_EASY_CONFLICTS = 200
# The least factor between the short limit and the full one that tells a hang from a slow answer.
_HANG_MARGIN = 5
# An unanswered formula that does not get this small within this many tries is taken to be hard.
_SMALL_LITERALS = 100
_TRIES_TO_GET_SMALL = 100


def easy_unanswered_input(
    shrinker: InputShrinker, original: FuzzInput, timeout: float
) -> FuzzInput | None:
    """Shrink an unanswered input to an easy input that goes unanswered too, or return None.

    `timeout` is the solver's full time limit, under which the result has been checked.
    """
    if not _looks_easy(original) or shrinker.trivial_cause(original):
        return None
    longer_timeout = 20 * shrinker.short_timeout  # most slow answers come within this
    if not shrinker.shows(original, longer_timeout):
        return None
    soft_timeout = shrinker.safe_timeout
    if shrinker.is_hang:
        soft_timeout = min(shrinker.short_timeout, timeout / _HANG_MARGIN)

    steps = shrinker.steps(original, soft_timeout, math.inf, _TRIES_TO_GET_SMALL)
    if not steps.finished:
        reached = steps.inputs[-1]
        is_small = reached.tiny or reached.size <= _SMALL_LITERALS
        if not (is_small and shrinker.shows(reached, longer_timeout)):
            return None
        steps = shrinker.steps(reached, soft_timeout, math.inf)

    smallest = steps.inputs[-1]
    # A weak solver may branch on numbers that do not occur, so gaps can make a formula hard.
    has_no_gaps = smallest.variables == len(variables_of(smallest.lines))
    is_easy = smallest.tiny or (shrinker.is_hang and has_no_gaps)
    return smallest if is_easy and shrinker.shows(smallest) else None


def _looks_easy(fuzz_input: FuzzInput) -> bool:
    """Return whether an input looks easy: MiniSat decides it, and any calls, in a few conflicts.

    An input with many unused variable numbers never counts as easy.
    """
    from pysat.solvers import Minisat22

    used_variables = len(variables_of(fuzz_input.lines))
    if fuzz_input.variables > 2 * used_variables + TINY_VARIABLES:
        return False
    with Minisat22() as minisat:
        minisat.conf_budget(_EASY_CONFLICTS)
        for line in (*fuzz_input.lines, (CALL,)):
            if not is_call(line):
                minisat.add_clause(line)
            elif minisat.solve_limited(line[1:]) is None:
                return False
    return True
