"""How many of the runs that the prose allows find a model, and what follows from that."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..core.bundled import solver
from ..core.record import Verdict
from ..core.text import plural


class Setting(NamedTuple):
    """One value of each option that the prose leaves open."""

    alpha: int
    revive: bool

    def __str__(self) -> str:
        return f"alpha={self.alpha} revive={str(self.revive).lower()}"


SETTINGS = tuple(Setting(alpha, revive) for alpha in (0, 1) for revive in (False, True))


@dataclass
class Survey:
    """The count of runs under one setting, and of those that find a model."""

    setting: Setting
    runs: int = 0
    lucky_runs: int = 0
    first_lucky: solver.choices.Run | None = None
    stopped_at: str | None = None
    """The option whose limit cut the walk short."""

    def __str__(self) -> str:
        label = f"{f'{self.setting}:':<22}"
        if self.stopped_at:
            stop = f"stopped after {plural(self.runs, 'run')} ({self.stopped_at})"
            return f"{label}{stop}: {self.lucky_runs} find a model"
        return f"{label}{self.lucky_runs} of {self.runs} possible runs find a model"


def survey(formula: solver.Formula, setting: Setting, max_runs: int, seconds: float) -> Survey:
    found = Survey(setting)
    runs = solver.choices.every_run(
        formula, alpha=setting.alpha, revive=setting.revive, seconds=seconds
    )
    try:
        for run in runs:
            if found.runs == max_runs:
                found.stopped_at = "--max-runs"
                break
            found.runs += 1
            if run.true_variables is not None:
                found.lucky_runs += 1
                found.first_lucky = found.first_lucky or run
    except TimeoutError:
        found.stopped_at = "--seconds"
    return found


def lucky_runs(surveys: Sequence[Survey]) -> Iterator[tuple[solver.choices.Run, list[Setting]]]:
    """The first lucky run of each setting, once for the settings that share it."""
    for alpha in (0, 1):
        lucky = [(s.first_lucky, s.setting) for s in surveys if s.setting.alpha == alpha]
        runs = [run for run, _ in lucky]
        for index, run in enumerate(runs):
            if run and runs.index(run) == index:
                yield run, [setting for other, setting in lucky if other == run]


def conclusion(surveys: Sequence[Survey], reference: Callable[[], Verdict | None]) -> Iterator[str]:
    """Only a finished walk can show that no run finds a model."""
    if any(each.lucky_runs for each in surveys):
        truth: Verdict | None = "sat"
        yield "The formula is satisfiable: a lucky run finds a model."
    elif (truth := reference()) == "sat":
        yield "The formula is satisfiable: the reference finds a model."
    elif truth:
        yield 'The reference finds no model either, so every "no" is right.'
    else:
        yield 'The reference gave no verdict, so it is not known whether a "no" is right.'

    hopeless = [each.setting for each in surveys if not each.lucky_runs and not each.stopped_at]
    if truth == "sat" and hopeless:
        yield f'With {named(hopeless)}, every run answers "no": no rule of choice can mend that.'
    if unfinished := [each.setting for each in surveys if each.stopped_at]:
        yield (
            f"With {named(unfinished)}, the walk was cut short, and says nothing of the runs "
            "that remain. To go further, raise its limit."
        )


def named(settings: Sequence[Setting]) -> str:
    if len(settings) == len(SETTINGS):
        return "all four settings"
    return " and ".join(f"({setting})" for setting in settings)
