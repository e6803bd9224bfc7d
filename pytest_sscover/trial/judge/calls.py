"""Checking a solver's answer to each call, as far as that is possible without the reference."""

import numpy as np

from ...adapters.base import Answer
from ...core.observation import Check, Observation
from ...formulas.loaded import LoadedFormula
from ...formulas.model_check import flaw_in


class CallLog:
    """The log of a solver's answers in one run. Each model is checked at once, and is not kept."""

    def __init__(self, formula: LoadedFormula) -> None:
        self._formula = formula
        self._calls_answered = 0
        self._unsettled: list[Observation] = []
        """The calls before the latest that no checked model has settled."""
        self._latest: Observation | None = None

    def add(self, answer: Answer) -> None:
        """Check and note the solver's answer to its next call."""
        if self._latest and not self._latest.certificate:
            self._unsettled.append(self._latest)
        self._latest = self._observe(answer, self._calls_answered)
        self._calls_answered += 1

    def close(self, ending: Answer) -> Observation:
        """Return what was observed of the solver's whole run, over all its calls.

        `ending` says how the run ended. If some call has no answer yet, `ending` is also taken as
        the answer to the first such call.
        """
        if self._calls_answered < len(self._formula.calls):
            self.add(ending)
        assert self._latest
        assert ending.stops or self._calls_answered == len(self._formula.calls)
        return self._latest._replace(
            stops=tuple(ending.stops), earlier_calls=tuple(self._unsettled)
        )

    def _observe(self, answer: Answer, index: int) -> Observation:
        """Check the answer to call number `index`, from 0, and return the observation."""
        assumptions = self._formula.calls[index].assumptions
        observation = Observation(verdict=answer.verdict, call=index + 1, assumptions=assumptions)
        if answer.verdict == "sat":
            return observation._replace(model=self._check_model(answer, index))
        if answer.verdict == "unsat":
            core = tuple(np.frombuffer(answer.core, np.int64).tolist())
            flaw = answer.flaw or _flaw_in_core(core, assumptions)
            core_check = Check("rejected", flaw) if flaw else None
            return observation._replace(core=core, core_check=core_check)
        return observation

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


def _flaw_in_core(core: tuple[int, ...], assumptions: tuple[int, ...]) -> str | None:
    """Return a sentence that names a literal of a core that was not assumed, or None."""
    strays = set(core).difference(assumptions)
    return f"the core holds {min(strays, key=abs)}, which was not assumed" if strays else None
