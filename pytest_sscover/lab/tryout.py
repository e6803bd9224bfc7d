"""Finding out how a program takes its formula and gives its answer, from two tiny formulas."""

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

_SECONDS = 10
# As most programs take a file; as others read standard input; and as MiniSat answers.
_WAYS_TO_GIVE_FILES = (("{cnf}",), (), ("{cnf}", "{result}"))
*_CLAUSES, _LAST_CLAUSE = product((1, -1), (-2, 2), (3, -3))
# Even a solver for 3-SAT alone takes these. The first has one model, 1 -2 3 -4. That is longer than
# a clause, so a program that echoes its input does not seem to print it.
_FORMULAS: dict[Verdict, solver.Formula] = {
    "sat": solver.Formula((*_CLAUSES, (-1, 2, -4)), 4),
    "unsat": solver.Formula((*_CLAUSES, _LAST_CLAUSE), 3),
}


class Attempt(NamedTuple):
    """One way to run and read a program, and what came of it."""

    command: Command
    records: dict[Verdict, Record]
    """The record of each formula that was tried, by its true verdict."""

    @property
    def failures(self) -> dict[Verdict, Record]:
        return {truth: record for truth, record in self.records.items() if not record.solved}

    @property
    def gives_model(self) -> bool:
        return self.records["sat"].certificate == "model"


def try_out(command: Command) -> list[Attempt]:
    """An attempt for each way to give it files, up to the first that works and gives a model."""
    attempts = []
    with Trial() as trial:
        for form in _forms(command):
            attempts.append(attempt := _with_own_form(trial, _attempt(trial, form)))
            if attempt.gives_model and not attempt.failures:
                break
    return attempts


def _forms(command: Command) -> Iterator[Command]:
    """A command that says where its formula goes is taken at its word."""
    line = command.line
    for more in [()] if line.mentions("cnf") else _WAYS_TO_GIVE_FILES:
        yield replace(command, line=replace(line, words=(*line.words, *more)))


def _attempt(trial: Trial, command: Command) -> Attempt:
    attempt = Attempt(command, {})
    for truth, formula in _FORMULAS.items():
        settings = Settings(timeout=_SECONDS, reference=None, expect=truth)
        case = Case(source=formula, solver=Solver("", command, model=False), settings=settings)
        attempt.records[truth] = record = trial.run(case)
        if not record.finished:
            raise UserError(record.details[record.faults[0]])
        if "timeout" in record.faults:  # a second wait would tell no more
            break
    return attempt


def _with_own_form(trial: Trial, attempt: Attempt) -> Attempt:
    """The attempt with guessed patterns, where those make it work or give its model."""
    command, patterns = attempt.command, AnswerPatterns()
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
    for model in dict.fromkeys(model_guesses(attempt.records["sat"].output)):
        guessed = _attempt(trial, replace(command, patterns=patterns._replace(model=model)))
        if guessed.gives_model and not guessed.failures:
            return guessed
    return attempt


def _verdict_patterns(attempt: Attempt) -> AnswerPatterns:
    """For each verdict, a phrase that the program printed on that formula and not on the other."""
    outputs = {truth: record.output for truth, record in attempt.records.items()}

    def telling(verdict: Verdict, other: Verdict) -> str | None:
        guesses = verdict_guesses(outputs.get(verdict, ""), verdict)
        absent = (g for g in guesses if not re.search(g, outputs.get(other, ""), re.MULTILINE))
        return next(absent, None)

    return AnswerPatterns(telling("sat", "unsat"), telling("unsat", "sat"))
