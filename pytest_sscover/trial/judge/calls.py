"""The solver's answers, call by call, with the checks that need no reference."""

import numpy as np

from ...adapters.base import Answer
from ...core.formula import LoadedFormula
from ...core.models import flaw_in
from ...core.observation import Check, Observation


class CallLog:
    """The observer of one run. It checks each model as it comes, and keeps none."""

    def __init__(self, formula: LoadedFormula) -> None:
        self._formula = formula
        self._answered = 0
        self._unsettled: list[Observation] = []
        """The calls before the latest that no checked model has settled."""
        self._latest: Observation | None = None

    def add(self, answer: Answer) -> None:
        """Take the answer to the next call."""
        if self._latest and not self._latest.certificate:
            self._unsettled.append(self._latest)
        self._latest = self._checked(answer, self._answered)
        self._answered += 1

    def close(self, ending: Answer) -> Observation:
        """All that was seen. Unless each call has its answer, `ending` is that of the next."""
        if self._answered < len(self._formula.calls):
            self.add(ending)
        assert self._latest
        assert ending.stops or self._answered == len(self._formula.calls)
        return self._latest._replace(
            stops=tuple(ending.stops), earlier_calls=tuple(self._unsettled)
        )

    def _checked(self, answer: Answer, index: int) -> Observation:
        assumptions = self._formula.calls[index].assumptions
        seen = Observation(verdict=answer.verdict, call=index + 1, assumptions=assumptions)
        if answer.verdict == "sat":
            return seen._replace(model=self._check_model(answer, index))
        if answer.verdict == "unsat":
            core = tuple(np.frombuffer(answer.core, np.int64).tolist())
            flaw = answer.flaw or _stray_in(core, assumptions)
            return seen._replace(core=core, core_check=Check("rejected", flaw) if flaw else None)
        return seen

    def _check_model(self, answer: Answer, index: int) -> Check:
        call = self._formula.calls[index]
        flaw = answer.flaw or flaw_in(
            self._formula.clauses_of(call),
            np.frombuffer(answer.model or b"", np.int64),
            call.assumptions,
            excuse_tautologies=answer.unset_is_free,
        )
        if not flaw:
            return Check("checked")
        is_missing = answer.model is None and not answer.flaw
        return Check("missing") if is_missing else Check("rejected", flaw)


def _stray_in(core: tuple[int, ...], assumptions: tuple[int, ...]) -> str | None:
    strays = set(core).difference(assumptions)
    return f"the core holds {min(strays, key=abs)}, which was not assumed" if strays else None
