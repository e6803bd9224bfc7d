"""Trying every run that SSC could make, for `sscover explain --every-choice`.

The paper's prose leaves open which vertex SSC removes next from its graph, so one formula has many
possible runs. A run is *lucky* if it finds a model. If a satisfiable formula has no lucky run, no
rule of choice can make SSC right on that formula.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..core.record import Verdict
from ..utils.bundled import solver
from ..utils.text import plural

_LABEL_WIDTH = 22


class Setting(NamedTuple):
    """A value for each of two options that the paper leaves open.

    `alpha` is the value at which every variable starts. With `revive`, a vertex that left the graph
    only because nothing pointed to it may return.
    """

    alpha: int
    revive: bool

    def __str__(self) -> str:
        return f"alpha={self.alpha} revive={str(self.revive).lower()}"


SETTINGS = tuple(Setting(alpha, revive) for alpha in (0, 1) for revive in (False, True))
"""All four combinations of values for `alpha` and `revive`."""


@dataclass
class Tally:
    """A tally of the runs that SSC could make on a formula, and of the lucky ones."""

    setting: Setting
    runs: int = 0
    lucky_runs: int = 0
    first_lucky: solver.choices.Run | None = None
    """The first lucky run, if there is any."""
    stopped_at: str | None = None
    """The command-line option whose limit stopped the tally, if any did."""

    def __str__(self) -> str:
        label = f"{self.setting}:".ljust(_LABEL_WIDTH)
        if self.stopped_at:
            stop = f"stopped after {plural(self.runs, 'run')} ({self.stopped_at})"
            return f"{label}{stop}: {self.lucky_runs} find a model"
        return f"{label}{self.lucky_runs} of {self.runs} possible runs find a model"


def tally_runs(formula: solver.Formula, setting: Setting, max_runs: int, seconds: float) -> Tally:
    """Count the runs that SSC could make on a formula, and the lucky ones.

    The tally stops after `max_runs` runs or after `seconds`, whichever comes first.
    """
    result = Tally(setting)
    runs = solver.choices.every_run(
        formula, alpha=setting.alpha, revive=setting.revive, seconds=seconds
    )
    try:
        for run in runs:
            if result.runs == max_runs:
                result.stopped_at = "--max-runs"
                break
            result.runs += 1
            if run.true_variables is not None:
                result.lucky_runs += 1
                result.first_lucky = result.first_lucky or run
    except TimeoutError:
        result.stopped_at = "--seconds"
    return result


def lucky_runs(tallies: Sequence[Tally]) -> Iterator[tuple[solver.choices.Run, list[Setting]]]:
    """Yield the first lucky run of each setting.

    A run is yielded once, with all the settings that share it. Only settings with the same `alpha`
    can share a run.
    """
    for alpha in (0, 1):
        with_alpha = [tally for tally in tallies if tally.setting.alpha == alpha]
        yielded = []
        for run in (tally.first_lucky for tally in with_alpha):
            if run and run not in yielded:
                yielded.append(run)
                yield run, [tally.setting for tally in with_alpha if tally.first_lucky == run]


def conclusion(tallies: Sequence[Tally], reference: Callable[[], Verdict | None]) -> Iterator[str]:
    """Yield sentences on whether the formula has a model, and whether SSC could have found it.

    `reference` is called only if no run was lucky. Only a tally that tried every possible run can
    show that none is.
    """
    has_lucky_run = any(tally.lucky_runs for tally in tallies)
    truth = "sat" if has_lucky_run else reference()
    if has_lucky_run:
        yield "The formula is satisfiable: a lucky run finds a model."
    elif truth == "sat":
        yield "The formula is satisfiable: the reference finds a model."
    elif truth:
        yield 'The reference finds no model either, so every "no" is right.'
    else:
        yield 'The reference gave no verdict, so it is not known whether a "no" is right.'

    finished = [tally for tally in tallies if not tally.stopped_at]
    hopeless = [tally.setting for tally in finished if not tally.lucky_runs]
    if truth == "sat" and hopeless:
        settings = settings_phrase(hopeless)
        yield f'With {settings}, every run answers "no": no rule of choice can mend that.'
    unfinished = [tally.setting for tally in tallies if tally.stopped_at]
    if unfinished:
        settings = settings_phrase(unfinished)
        yield (
            f"With {settings}, the walk was cut short, and says nothing of the runs "
            "that remain. To go further, raise its limit."
        )


def settings_phrase(settings: Sequence[Setting]) -> str:
    """Return a phrase such as "(alpha=0 revive=true)" or "all four settings"."""
    if len(settings) == len(SETTINGS):
        return "all four settings"
    return " and ".join(f"({setting})" for setting in settings)
