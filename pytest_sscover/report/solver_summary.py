"""What a run shows about one solver, or about an engine's variants together."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass

from ..core.grouping import grouped
from ..core.record import DEFAULT_DEGREE, FAULTS, WRONG_ANSWERS, Fault, Record
from ..core.table import Table, cells
from ..core.text import plural, printable
from .runs import Runs, spread
from .sweeps import Sweep

_TOLD_ELSEWHERE: frozenset[Fault] = WRONG_ANSWERS | {"over-budget"}


@dataclass(frozen=True)
class SolverSummary:
    """One solver's records and sweeps, and the lines that a report makes of them."""

    title: str
    records: Sequence[Record]
    sweeps: Sequence[Sweep] = ()
    caveat: str | None = None
    """What must be said beside a clean record."""

    @property
    def versions(self) -> str:
        return ", ".join(sorted({r.solver_version for r in self.records if r.solver_version}))

    @property
    def programs(self) -> str:
        return ", ".join(sorted({record.program for record in self.records if record.program}))

    @property
    def heading(self) -> str:
        parts = self.title, self.versions and f"version {self.versions}", self.programs
        return printable(", ".join(filter(None, parts)))

    @property
    def counted(self) -> list[Record]:
        return [record for record in self.records if record.operations is not None]

    @property
    def new_failures(self) -> str:
        cases, limits = (sum(one.red for one in some) for some in (self.records, self.sweeps))
        counts = (cases, "case"), (limits, "growth limit")
        return ", ".join(plural(count, noun) for count, noun in counts if count)

    @property
    def other_faults(self) -> str:
        return ", ".join(f"{n:,} {fault}" for n, fault in tally(self.records, but=_TOLD_ELSEWHERE))

    @property
    def spread(self) -> float | None:
        cases = grouped((r for r in self.records if r.finished), _case)
        return spread(map(Runs, cases.values()))

    def lines(self, *, bound: bool = True) -> Iterator[str]:
        yield f"Correctness: {self.correctness()}"
        if bound:
            yield f"Bound: {self.bound()}"
        if broken := sum(sweep.broken for sweep in self.sweeps):
            yield f"Growth: limit broken on {plural(broken, 'sweep')}"
        if self.spread is not None:
            yield f"Spread: the runs on one formula typically lie {self.spread:.0%} apart in time"
        if self.other_faults:
            yield f"Other faults: {self.other_faults}"
        if self.new_failures:
            yield f"New failures: {self.new_failures}"

    def correctness(self, *, brief: bool = False) -> str:
        right = sum(record.right for record in self.records)
        refuting = sum(record.refutes for record in self.records)
        rest = sum(not record.judged for record in self.records)
        parts = []
        if refuting:
            judged = len(self.records) - rest
            how = f" on {refuting:,} of {judged:,}" if brief else f", {errors(self.records)}"
            parts.append(f"refuted{self._culprits(lambda record: record.refutes) or how}")
        if unexpected := sum(record.wrong for record in self.records) - refuting:
            against = f"{plural(unexpected, 'verdict')} against the manifest's `expect` alone"
            parts.append(against if refuting else f"in doubt, {against}")
        if not parts and not right:
            return "not checked, no answer could be judged"
        if not parts:
            parts.append(self._held(right))
            if self.caveat:
                parts[-1] += " here" if brief else f" here; {self.caveat}"
        if rest:
            parts.append(f"{rest:,}{'' if brief else ' more'} not judged")
        return "; ".join(parts)

    def bound(self, *, brief: bool = False) -> str:
        if not (counted := self.counted):
            read = any(record.size is not None for record in self.records)
            why = "the solver gave no count" if read else "no formula was read"
            return "not checked" if brief else f"not checked, {why}"
        over = list(filter(over_budget, counted))
        if not over:
            line = self._held(len(counted)) + ("" if brief else constants(counted, counts=True))
        elif (culprits := self._culprits(over_budget)) or brief:
            line = f"refuted{culprits or f' on {len(over):,} of {len(counted):,}'}{constants(over)}"
        else:
            line = f"refuted, exceeded on {len(over):,} of {len(counted):,}{constants(over)}"
        rest = len(self.records) - len(counted)
        return f"{line}; not checked on {rest:,}" if rest else line

    def _held(self, count: int) -> str:
        if any("interrupted" in record.faults for record in self.records):
            return f"interrupted, after no fault in {plural(count, 'case')}"
        return f"held on {count:,} of {count:,}"

    def _culprits(self, fails: Callable[[Record], bool]) -> str:
        """Which of several variants fail, or which do not if those are fewer."""
        every = {printable(r.label.removeprefix(r.solver)) for r in self.records}
        failing = {printable(r.label.removeprefix(r.solver)) for r in self.records if fails(r)}
        if len(every) == 1 or not failing:
            return ""
        if len(failing) <= len(sound := every - failing):
            return f" for {', '.join(sorted(failing))}"
        return f" for all but {', '.join(sorted(sound))}" if sound else " for each"


def solver_table(solvers: Sequence[SolverSummary]) -> Table:
    """A row for each, where a paragraph would take too much room."""
    bounded = any(solver.counted for solver in solvers)
    columns = {
        "Solver": [solver.title for solver in solvers],
        "Version": [solver.versions for solver in solvers],
        "Correctness": [solver.correctness(brief=True) for solver in solvers],
        "Bound": [solver.bound(brief=True) for solver in solvers if bounded],
        "Other faults": [solver.other_faults for solver in solvers],
        "New failures": [solver.new_failures for solver in solvers],
    }
    filled = {heading: column for heading, column in columns.items() if any(column)}
    rows = [cells(*(text or "-" for text in row)) for row in zip(*filled.values(), strict=True)]
    paths = {solver.programs: None for solver in solvers if solver.programs}
    note = printable(f"Programs: {', '.join(paths)}") if paths else ""
    return Table("Solvers", list(filled), rows, range(0), note)


def _case(record: Record) -> Hashable:
    """The same for the runs of a repeated case."""
    return record.key[:-1]


def over_budget(record: Record) -> bool:
    return "over-budget" in record.faults


def errors(records: Sequence[Record]) -> str:
    """The wrong answers that there is evidence for."""
    own = [r for r in records if r.verdict and r.truth]
    found = []
    for truth, said in (("sat", "unsat"), ("unsat", "sat")):
        if wrong := len({_case(record) for record in own if f"false-{said}" in record.faults}):
            total = len({_case(record) for record in own if record.truth == truth})
            formulas = plural(total, f"{truth}isfiable formula")
            found.append(f"{wrong:,} of {formulas} called {said}isfiable")
    if bad_models := sum("bad-model" in record.faults for record in records):
        found.append(plural(bad_models, "bad model"))
    return "; ".join(found)


def tally(records: Iterable[Record], but: Set[Fault] = frozenset()) -> list[tuple[int, str]]:
    """How often each fault occurs."""
    counts = Counter(
        (FAULTS.index(fault), " (allowed)" if record.allowed and fault in record.failures else "")
        for record in records
        for fault in set(record.faults) - but
    )
    return [(count, FAULTS[index] + mark) for (index, mark), count in sorted(counts.items())]


def constants(records: Sequence[Record], *, counts: bool = False) -> str:
    """The bounds that the records were held to, in brackets."""
    bounds = Counter((record.degree, c) for record in records if (c := record.c))
    cubic = all(degree == DEFAULT_DEGREE for degree, _ in bounds)
    shares = []
    for (degree, c), count in sorted(bounds.items()):
        bound = f"{c:g}" if cubic else f"{c:g}*N^{degree:g}"
        shares.append(f"{bound} on {count:,}" if counts and len(bounds) > 1 else bound)
    return f" ({'c = ' if cubic else ''}{', '.join(shares)})" if shares else ""
