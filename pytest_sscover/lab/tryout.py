"""Finding out how a program takes its formula and gives its answer, for `sscover init`.

The program is run on two tiny formulas, one satisfiable and one not, in each usual way of passing
a formula. If its answers cannot be read, regexes for the verdicts and the model are guessed from
what it printed. A guess is kept only if the program, read by that guess, is right on both formulas.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ..adapters.command import Command
from ..adapters.own_form import AnswerPatterns
from ..core.answer_guesses import model_guesses, verdict_guesses
from ..core.bundled import solver
from ..core.errors import UserError
from ..core.record import Record, Verdict
from ..suite.case import Case, Settings, Solver
from ..trial.runner import Trial

_TIMEOUT = 10
_FILE_ARGUMENTS = (
    ("{cnf}",),  # most programs take a file
    (),  # others read stdin
    ("{cnf}", "{result}"),  # MiniSat writes its answer to a second file
)
_ALL_EIGHT_CLAUSES = tuple(product((1, -1), (-2, 2), (3, -3)))
# Even a solver for 3-SAT alone takes these formulas. The first has one model, 1 -2 3 -4. The model
# is longer than a clause, so a program that echoes its input does not seem to print a model.
_FORMULAS: dict[Verdict, solver.Formula] = {
    "sat": solver.Formula((*_ALL_EIGHT_CLAUSES[:-1], (-1, 2, -4)), 4),
    "unsat": solver.Formula(_ALL_EIGHT_CLAUSES, 3),
}


class Attempt(NamedTuple):
    """One way to run a solver's program and read its answer, with results on two tiny formulas."""

    command: Command
    records: dict[Verdict, Record]
    """The record of the program's run on each tiny test formula, by the formula's true verdict."""

    @property
    def failures(self) -> dict[Verdict, Record]:
        """The records of the tiny test formulas that the program did not solve, by true verdict."""
        return {truth: record for truth, record in self.records.items() if not record.solved}

    @property
    def gives_model(self) -> bool:
        """Whether a correct model was read from the program's answer on the satisfiable formula."""
        return self.records["sat"].certificate == "model"


def try_out(command: Command) -> list[Attempt]:
    """Try each way to give the program its formula, and return the attempts.

    The search stops at the first attempt that is right on both formulas and gives a model.
    """
    attempts = []
    with Trial() as trial:
        for variant in _variants(command):
            attempt = _attempt(trial, variant)
            attempt = _with_guessed_patterns(trial, attempt)
            attempts.append(attempt)
            if attempt.gives_model and not attempt.failures:
                break
    return attempts


def _variants(command: Command) -> Iterator[Command]:
    """Yield the command with each usual set of file arguments, or unchanged if it has `{cnf}`."""
    if command.line.mentions("cnf"):
        yield command
        return
    for arguments in _FILE_ARGUMENTS:
        line = replace(command.line, words=(*command.line.words, *arguments))
        yield replace(command, line=line)


def _attempt(trial: Trial, command: Command) -> Attempt:
    """Run a solver's command on a tiny satisfiable formula, and on a tiny unsatisfiable one.

    The second is skipped if the first times out.
    """
    records: dict[Verdict, Record] = {}
    for truth, formula in _FORMULAS.items():
        settings = Settings(timeout=_TIMEOUT, reference=None, expect=truth)
        case = Case(source=formula, solver=Solver("", command, model=False), settings=settings)
        record = trial.run(case)
        records[truth] = record
        if not record.finished:
            raise UserError(record.details[record.faults[0]])
        if "timeout" in record.faults:  # a second wait would tell no more
            break
    return Attempt(command, records)


def _with_guessed_patterns(trial: Trial, attempt: Attempt) -> Attempt:
    """Try guessed regexes on a program whose verdicts or model could not be read.

    Return the results with those regexes if they read more, and otherwise `attempt` unchanged.
    """
    command = attempt.command
    patterns = AnswerPatterns()
    if attempt.failures:
        patterns = _verdict_patterns(attempt)
        if not (patterns.sat and patterns.unsat):
            return attempt
        guessed = _attempt(trial, replace(command, patterns=patterns))
        if guessed.failures:
            return attempt
        attempt = guessed
    if attempt.gives_model:
        return attempt
    model_patterns = model_guesses(attempt.records["sat"].output)
    for model_pattern in dict.fromkeys(model_patterns):
        with_model = patterns._replace(model=model_pattern)
        guessed = _attempt(trial, replace(command, patterns=with_model))
        if guessed.gives_model and not guessed.failures:
            return guessed
    return attempt


def _verdict_patterns(attempt: Attempt) -> AnswerPatterns:
    """Guess a regex for each verdict, from a program's output on a "sat" and an "unsat" formula.

    Each regex matches the output on its own verdict's formula only.
    """
    outputs = {truth: record.output for truth, record in attempt.records.items()}

    def pattern_for(verdict: Verdict, opposite: Verdict) -> str | None:
        for guess in verdict_guesses(outputs.get(verdict, ""), verdict):
            if not re.search(guess, outputs.get(opposite, ""), re.MULTILINE):
                return guess
        return None

    return AnswerPatterns(pattern_for("sat", "unsat"), pattern_for("unsat", "sat"))
