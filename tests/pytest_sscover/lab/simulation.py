"""A judge that runs no process and waits for nothing, for facts about the fuzzer and time."""

from dataclasses import replace

from pysat.solvers import Minisat22


def is_satisfiable(clauses):
    with Minisat22(bootstrap_with=clauses) as reference:
        return reference.solve()


class SimulatedTrial:
    """A trial of an imagined solver, with a clock that moves only while that solver works.

    On some clauses, the solver takes `seconds(clauses)`, and then says `says_sat(clauses)`.
    """

    def __init__(self, seconds, says_sat):
        self.now = 0.0
        self._seconds = seconds
        self._says_sat = says_sat

    def run(self, case):
        clauses = case.source.formula.clauses
        needed = self._seconds(clauses)
        record = replace(case.blank_record(), seconds=min(needed, case.settings.timeout))
        self.now += record.seconds
        if needed > case.settings.timeout:
            return replace(record, faults=("timeout",))
        verdict = "sat" if self._says_sat(clauses) else "unsat"
        truth = "sat" if is_satisfiable(clauses) else "unsat"
        faults = () if verdict == truth else (f"false-{verdict}",)
        return replace(record, verdict=verdict, reference=truth, faults=faults)

    def check_startable(self, adapter, seconds):
        pass

    def close(self):
        pass
