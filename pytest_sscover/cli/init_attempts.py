"""Finding out how a program takes its formula and gives its answer, for `sscover init`.

The program is run on two tiny formulas, one satisfiable and one not, in each usual way of passing
a formula. If its answers cannot be read, regexes for the verdicts and the model are guessed from
what it printed. A guess at the verdicts is kept only if the program is then right on both formulas.
A guess at the model is also tried on a large formula, whose model may wrap. If no guess reads a
right model, the likeliest is kept all the same, since the models may be wrong and must be checked.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ..adapters.command import Command
from ..adapters.own_form import AnswerPatterns, literals_in
from ..adapters.printed_statistics import CONFLICT_GUESSES
from ..core.record import Record, Verdict
from ..report.parts.answer_advice import model_guesses, verdict_guesses
from ..suite.case import Case, Settings, Solver
from ..trial.runner import Trial
from ..utils.bundled import solver
from ..utils.errors import UserError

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
_LARGE_VARIABLES = 300
"""The number of variables of the large formula, whose model takes over 1,000 characters."""


class Attempt(NamedTuple):
    """One way to run a solver's program and read its answer, with results on two tiny formulas."""

    command: Command
    records: dict[Verdict, Record]
    """The record of the run on each tiny formula, by the formula's true verdict."""
    doubt: Record | None = None
    """The record of a run on which the guessed regex did not read a right model, if any."""

    @property
    def failures(self) -> dict[Verdict, Record]:
        """The records of the tiny formulas that the program did not solve, by true verdict."""
        return {truth: record for truth, record in self.records.items() if not record.solved}

    @property
    def gives_model(self) -> bool:
        """Whether a correct model was read from the program's answer on the satisfiable formula."""
        return self.records["sat"].certificate == "model"

    @property
    def conflicts_pattern(self) -> str | None:
        """The regex that read a number of conflicts from the program's output, if any did."""
        matched = {name for record in self.records.values() for name in record.statistics}
        return next((guess for guess in CONFLICT_GUESSES if guess in matched), None)

    @property
    def has_only_a_bad_model(self) -> bool:
        """Whether both verdicts were right, and the model was wrong."""
        return list(self.failures) == ["sat"] and "bad-model" in self.records["sat"].faults


def try_each_way(command: Command) -> list[Attempt]:
    """Try each way to give the program its formula, and return the attempts.

    The search stops at the first attempt that is right on both formulas and gives a model.
    """
    attempts = []
    with Trial() as trial:
        for variant in _variants(command):
            attempt = _attempt(trial, variant)
            if attempt.failures:
                attempt = _with_guessed_verdicts(trial, attempt)
            if not (attempt.failures or attempt.gives_model):
                attempt = _with_guessed_model(trial, attempt)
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
        records[truth] = _run(trial, command, formula, truth)
        if "timeout" in records[truth].faults:  # a second wait would tell no more
            break
    return Attempt(command, records)


def _run(trial: Trial, command: Command, formula: solver.Formula, truth: Verdict) -> Record:
    settings = Settings(timeout=_TIMEOUT, reference=None, expect=truth)
    guesses = tuple((guess, guess) for guess in CONFLICT_GUESSES)
    candidate = Solver("", command, model=False, statistics=guesses)
    case = Case(source=formula, solver=candidate, settings=settings)
    record = trial.run(case)
    if not record.finished:
        raise UserError(record.details[record.faults[0]])
    return record


def _with_guessed_verdicts(trial: Trial, attempt: Attempt) -> Attempt:
    """Return the attempt with guessed regexes for the verdicts if those work, or else unchanged."""
    patterns = _verdict_patterns(attempt)
    if not (patterns.sat and patterns.unsat):
        return attempt
    guessed = _attempt(trial, replace(attempt.command, patterns=patterns))
    return attempt if guessed.failures else guessed


def _with_guessed_model(trial: Trial, attempt: Attempt) -> Attempt:
    """Return the attempt with the best guess at its model, or unchanged if it prints no model."""
    verdict_patterns = attempt.command.patterns or AnswerPatterns()
    best = attempt
    large: Record | None = None
    for pattern in dict.fromkeys(model_guesses(attempt.records["sat"].output)):
        command = replace(attempt.command, patterns=verdict_patterns._replace(model=pattern))
        guessed = _attempt(trial, command)
        if guessed.gives_model and not guessed.failures:
            # A program that tries every assignment is too slow for this, so wait only once.
            if not large or "timeout" not in large.faults:
                large = _run(trial, command, _large_formula(), "sat")
            if large.certificate == "model":
                return guessed
            best = guessed._replace(doubt=large)  # a later guess reads more lines
        elif best is attempt and _reads_a_model(pattern, attempt):
            best = attempt._replace(command=command, doubt=guessed.records["sat"])
    return best


def _reads_a_model(pattern: str, attempt: Attempt) -> bool:
    """Return whether a guessed regex reads what the program meant as a model, right or wrong.

    Figures that come with "unsat" too, such as an echo of the input, are none, unless they give a
    value to each variable.
    """
    if pattern not in model_guesses(attempt.records["unsat"].output):
        return True
    variables = list(range(1, _FORMULAS["sat"].variables + 1))
    for text in re.findall(pattern, attempt.records["sat"].output, re.MULTILINE):
        literals = filter(None, literals_in(text) or ())
        if sorted(map(abs, literals)) == variables:
            return True
    return False


def _large_formula() -> solver.Formula:
    """Return an easy 3-SAT formula with one model, which needs a value for every variable."""
    clauses = [
        tuple(literal + offset if literal > 0 else literal - offset for literal in clause)
        for offset in range(0, _LARGE_VARIABLES, 3)
        for clause in _ALL_EIGHT_CLAUSES[:-1]
    ]
    return solver.Formula(tuple(clauses), _LARGE_VARIABLES)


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
