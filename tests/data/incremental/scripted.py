"""Incremental solvers for the tests: a sound one, and one for each way to go wrong."""

import os
import signal
import time

from pysat.solvers import Minisat22


class Sound:
    def __init__(self):
        self.inner, self.calls = Minisat22(), 0

    def add_clause(self, clause):
        self.inner.add_clause(clause)

    def solve(self, assumptions):
        self.calls += 1
        return self.decide(assumptions)

    def decide(self, assumptions):
        return self.inner.solve(assumptions)

    def get_model(self):
        return self.inner.get_model()

    def get_core(self):
        return self.inner.get_core()


def in_call(number, **replacements):
    """A solver whose methods do something else in one call."""

    def method(name):
        def call(self, *arguments):
            chosen = replacements[name] if self.calls == number else getattr(Sound, name)
            return chosen(self, *arguments)

        return call

    return type("Faulty", (Sound,), {name: method(name) for name in replacements})


IgnoresAssumptions = in_call(2, decide=lambda self, _: self.inner.solve())
LosesAssumption = in_call(1, get_model=lambda _: [1, 2])
LeavesAssumptionUnset = in_call(1, get_model=lambda _: [2])
ForgetsLateClause = in_call(3, get_model=lambda _: [-1, 2, -3])
GivesNoModel = in_call(1, get_model=lambda _: None)
GivesText = in_call(1, get_model=lambda _: "-1 2")
SaysNo = in_call(1, decide=lambda *_: False, get_core=lambda _: [-1])
ShortensCore = in_call(2, get_core=lambda _: [-3])
NegatesCore = in_call(2, get_core=lambda _: [1, 3])
GivesUp = in_call(2, decide=lambda *_: None)
ReturnsStatus = in_call(2, decide=lambda *_: 20)
Raises = in_call(2, decide=lambda *_: 1 / 0)
RaisesInCore = in_call(2, get_core=lambda _: 1 / 0)
Dies = in_call(3, decide=lambda *_: os.kill(os.getpid(), signal.SIGKILL))
Hangs = in_call(2, decide=lambda *_: time.sleep(600))
Hoards = in_call(2, decide=lambda self, assumed: b"x" * 10**8 and self.inner.solve(assumed))
HangsInCore = in_call(2, get_core=lambda _: time.sleep(600))


class WrongAndThenDies(SaysNo, Dies):
    def decide(self, assumptions):
        return (SaysNo if self.calls == 1 else Dies).decide(self, assumptions)


class Dawdles(Sound):
    def decide(self, assumptions):
        time.sleep(0.2)
        return super().decide(assumptions)


class SlowToTell(Sound):
    def get_model(self):
        started = time.process_time()
        while time.process_time() < started + 0.3:
            pass
        return super().get_model()


class AlwaysNo(Sound):
    def decide(self, assumptions):
        self.assumptions = assumptions
        return False

    def get_core(self):
        return self.assumptions


class KeepsAssumptions(Sound):
    kept = ()

    def decide(self, assumptions):
        self.assumptions = assumptions
        self.kept = [*self.kept, *assumptions]
        return self.inner.solve(self.kept)

    def get_core(self):
        return self.assumptions
