"""A record: all that is known of one solver's trial on one formula, as plain data."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal, Self, get_args

from .ssc_measurements import SscMeasurements

FORMAT_VERSION = 1
# A record keeps only this much of a model and of the output, to stay small.
WITNESS_LITERALS, OUTPUT_CHARACTERS = 100, 2000
DEFAULT_DEGREE = 3
# Two runs of one program, or two builds of one source, agree in their instructions within this.
STEADY_SPREAD = 0.001
UNDATED = datetime.min.replace(tzinfo=UTC)

Verdict = Literal["sat", "unsat"]
Fault = Literal[
    "false-unsat",
    "false-sat",
    "bad-model",
    "bad-core",
    "no-model",
    "bad-proof",
    "over-budget",
    "timeout",
    "memory",
    "unknown",
    "crash",
    "interrupted",
    "unverified",
    "bad-expectation",
    "bad-input",
    "checker-failed",
    "build-failed",
]
FAULTS: tuple[Fault, ...] = get_args(Fault)
Reason = Literal[Fault, "out-of-date", "contradiction", "unchecked", "slowdown"]
"""Why a record is red."""
Allowable = Literal["timeout", "unknown", "memory"]
ALLOWABLE: frozenset[Fault] = frozenset(get_args(Allowable))
WRONG_VERDICTS: frozenset[Fault] = frozenset({"false-unsat", "false-sat"})
BAD_EVIDENCE: frozenset[Fault] = frozenset({"bad-model", "bad-core"})
WRONG_ANSWERS: frozenset[Fault] = WRONG_VERDICTS | BAD_EVIDENCE
SHOWN_BY_THE_REFERENCE: frozenset[Fault] = WRONG_VERDICTS | {"bad-core"}
SUITE_MISTAKES: frozenset[Fault] = frozenset(
    {"bad-input", "bad-expectation", "checker-failed", "build-failed"}
)
# A case can have these, and the solver has answered rightly and within its limits all the same.
_BESIDE_THE_ANSWER: frozenset[Fault] = frozenset(
    {"over-budget", "unverified", "bad-expectation", "checker-failed"}
)
# A crash is often the fault of the machine, such as a library that has been installed since.
_NEVER_REUSED: frozenset[Fault] = frozenset(
    {"interrupted", "crash", "checker-failed", "build-failed"}
)
_UNFINISHED: frozenset[Fault] = frozenset({"interrupted", "bad-input", "build-failed"})

# In a line of a results file, the fields of `Record.ssc` stand in front of these other fields.
_SSC_FIELDS_STORED_BEFORE = {
    "by_kind": ("rows", "columns", "proved", "reason", "by_phase"),
    "proof": ("peaks", "satisfied", "optimum"),
    "parameters": ("facts",),
}

Clock = Literal["wall", "cpu"]
Counted = Literal["reported", "instructions"]
Certificate = Literal["model", "proof"]
ProofCheck = Literal["checked", "rejected", "unchecked"]
Options = Mapping[str, str | int | bool]


def solver_label(name: str, options: Options) -> str:
    """The solver with its options, such as `ssc+descending+alpha1+revive`. `-k` can match it."""
    words = [name]
    for option, value in options.items():
        words.append(
            option if value is True else value if isinstance(value, str) else f"{option}{value}"
        )
    return "+".join(words)


def now() -> str:
    """The present time, as a record holds it."""
    return datetime.now(UTC).isoformat(timespec="milliseconds")


@dataclass(frozen=True, kw_only=True)
class KnownFailure:
    """How a case, or the growth of a sweep, is known to fail."""

    digest: str | None
    faults: tuple[Fault, ...]
    kind: str | None = None
    """The kind of a crash, a bad model or a bad proof, such as SIGSEGV. None excuses any kind.

    For a wrong answer in a sequence, it names the call.
    """
    exponent: float | None = None
    """The exponent of a sweep's growth. Steeper growth is not excused."""
    fit: Literal["curve"] | None = None
    """Whether that is the k of a + b·N^k. If not, it is a straight line's slope."""


@dataclass(frozen=True, kw_only=True)
class Gate:
    """A baseline that a solver's cost is held against."""

    baseline: str
    """The label of the other solver."""
    max_slowdown: float | None = None
    """The share by which the cost may be higher. With None, the ratio is only shown."""
    across_suites: bool = False
    """Whether the formulas of all suites count together."""


@dataclass(frozen=True, kw_only=True)
class Record:
    """One line of a results file. docs/results.md describes each field.

    A record holds all that its verdict rests on. `assess` works out `known`, `allowed` and
    `why_red` from the rest. A field that is added later needs a default.
    """

    version: int = FORMAT_VERSION
    suite: str
    instance: str
    digest: str | None = None
    solver: str
    variables: int | None = None
    clauses: int | None = None
    size: int | None = None
    verdict: Verdict | None = None
    reference: Verdict | None = None
    operations: int | None = None
    bound: int | float | None = None
    seconds: float = 0.0
    known: bool = False
    faults: tuple[Fault, ...]

    options: Options = field(default_factory=dict)
    manifest: str = ""
    family: str | None = None
    sweep: str | None = None
    max_exponent: float | None = None
    fingerprint: str | None = None

    ssc: SscMeasurements = field(default_factory=SscMeasurements)
    """What only an engine of SSC gives. A results file holds its fields beside the others."""
    by_kind: Mapping[str, int] = field(default_factory=dict)

    proof: ProofCheck | None = None
    witness: tuple[int, ...] | None = None
    details: Mapping[Fault, str] = field(default_factory=dict)
    output: str = ""
    warning: str | None = None

    cpu_seconds: float | None = None
    peak_memory: int | None = None
    timeout: float | None = None
    degree: float = DEFAULT_DEGREE
    certificate: Certificate | None = None
    own_proof: ProofCheck | None = None
    allowed: bool = False
    crash: str | None = None
    exponent: float | None = None
    solver_version: str | None = None
    imports: tuple[str, ...] = ()
    """No longer filled in. It is kept so that older records open whole."""
    parameters: Mapping[str, str | int | float | bool | None] | None = None
    program: str | None = None
    settled: Verdict | None = None
    run: int = 0
    repeat: int = 1
    clock: Clock = "wall"
    command: tuple[str, ...] = ()
    started: str | None = None
    machine: str | Mapping[str, str | int | float | None] | None = None
    """We write text. Records from elsewhere may have a mapping."""
    statistics: Mapping[str, int | float] = field(default_factory=dict)
    log: str | None = None
    crash_site: str | None = None
    counted: Counted = "reported"

    reference_solver: str | None = None
    resumed: str | None = None
    overrides: tuple[str, ...] = ()
    allow: tuple[Fault, ...] = ()
    require_verified: bool = False
    known_failure: KnownFailure | None = None
    known_growth: KnownFailure | None = None
    sweep_cases: int | None = None
    why_red: Mapping[Reason, str] = field(default_factory=dict)

    count_spread: float = 0.0
    """The share by which two counts of its solver on one formula differed, if it is unsteady."""
    gates: tuple[Gate, ...] = ()
    commit: str | None = None
    """If its solver is a twin from another revision: that commit."""

    calls: int | None = None
    """How many calls its sequence has. A plain formula has None."""
    failed_call: int | None = None
    """The first call of its sequence that went wrong, counted from 1."""
    assumptions: tuple[int, ...] | None = None
    """The first assumptions of the failed call."""
    core: tuple[int, ...] | None = None
    """The first assumptions that the solver called failed, if it said "unsat" in that call."""

    @property
    def label(self) -> str:
        return solver_label(self.solver, self.options)

    @property
    def key(self) -> tuple[str, str, str, str, int]:
        """Identifies the case, and orders records the same way however they were run."""
        return self.suite, self.manifest, self.instance, self.label, self.run

    @property
    def name(self) -> tuple[str, str, str, int]:
        """`key` without the manifest's path, which depends on where the run started."""
        return self.suite, self.instance, self.label, self.run

    @property
    def failures(self) -> tuple[Fault, ...]:
        """The faults that fail an item. `unverified` only skips it."""
        return tuple(fault for fault in self.faults if fault != "unverified")

    @property
    def red(self) -> bool:
        """Whether `assess` has found a reason for it to fail a run."""
        return bool(self.why_red)

    @property
    def interrupted(self) -> bool:
        """Whether the case was cut short. That is red, but it is no failure of the solver."""
        return "interrupted" in self.faults

    @property
    def date(self) -> datetime:
        """When its case started, or was last resumed. With neither, it is older than any other."""
        with suppress(ValueError):
            date = datetime.fromisoformat(self.resumed or self.started or "")
            return date if date.tzinfo else date.replace(tzinfo=UTC)
        return UNDATED

    @property
    def unverified(self) -> bool:
        """Whether it has an answer that nothing settles, or that we failed to count."""
        return self.verdict is not None and ("unverified" in self.faults or not self.truth)

    @property
    def in_doubt(self) -> bool:
        """Whether a check that was asked for has not been made."""
        return self.unverified or self.own_proof == "unchecked"

    @property
    def reusable(self) -> bool:
        """Whether a resumed run may take it over, if nothing has changed."""
        may_differ = self.ran_out_of_memory or not _NEVER_REUSED.isdisjoint(self.faults)
        return bool(self.fingerprint) and not (self.in_doubt or may_differ)

    @property
    def truth(self) -> Verdict | None:
        """The formula's verdict: by another case, the solver's certificate or the reference."""
        return self.settled or (self.verdict if self.certificate else self.reference)

    @property
    def wrong(self) -> bool:
        return not WRONG_ANSWERS.isdisjoint(self.faults)

    @property
    def ran_out_of_memory(self) -> bool:
        """Whether the solver ended for lack of memory by itself, and was not stopped by us."""
        return "memory" in self.faults and "crash" not in self.faults and self.crash is not None

    @property
    def refutes(self) -> bool:
        """Whether it is wrong on evidence. The manifest's `expect` is none."""
        return self.wrong and bool(self.truth or BAD_EVIDENCE.intersection(self.faults))

    @property
    def judged(self) -> bool:
        return self.right or self.wrong

    @property
    def finished(self) -> bool:
        """Whether the solver had its chance: it was built, and ran to its end on the formula."""
        return _UNFINISHED.isdisjoint(self.faults)

    @property
    def is_of_twin(self) -> bool:
        """Whether it tells of another revision of a solver, which is not on trial."""
        return self.commit is not None

    @property
    def right(self) -> bool:
        return self.solved and self.verdict == self.truth

    @property
    def solved(self) -> bool:
        """Whether it gave a whole answer within its limits, and nothing speaks against it."""
        return self.verdict is not None and _BESIDE_THE_ANSWER.issuperset(self.faults)

    @property
    def time(self) -> float:
        """The solver's seconds, by the clock that `timeout` limits."""
        by_cpu = self.cpu_seconds if self.clock == "cpu" else None
        return self.seconds if by_cpu is None else by_cpu

    @property
    def count(self) -> int | None:
        """The count that costs are compared by. A count of 0 measures nothing, and is none."""
        return self.operations or None

    @property
    def unit(self) -> str:
        """What `operations` counts, in a word."""
        return "instructions" if self.counted == "instructions" else "operations"

    @property
    def unbounded(self) -> bool:
        """Whether its instructions were held to no bound, since the user gave no c."""
        return self.counted == "instructions" and self.size is not None and self.bound is None

    @property
    def c(self) -> float | None:
        """The constant behind `bound`."""
        if self.bound is None or self.size is None:
            return None
        return float(f"{self.bound / max(self.size, 1) ** self.degree:.12g}")

    def solved_within(self, limit: float) -> bool:
        """Whether it was solved in so many seconds. Another tool's table may give only a time."""
        if self.verdict:
            return self.solved and self.time <= limit
        return not self.faults and 0 < self.time < limit

    def explained_faults(self) -> dict[Fault, str]:
        return {fault: self.details.get(fault, "") for fault in self.faults}

    def with_faults(self, faults: Mapping[Fault, str]) -> Self:
        return replace(self, faults=tuple(faults), details=faults)

    def stored_fields(self) -> dict[str, object]:
        """Return the record's fields as a results file holds them: flat, and in its order."""
        stored: dict[str, object] = {}
        for name, value in vars(self).items():
            for ssc_name in _SSC_FIELDS_STORED_BEFORE.get(name, ()):
                stored[ssc_name] = getattr(self.ssc, ssc_name)
            stored[name] = value
        del stored["ssc"]
        return stored

    def to_json(self) -> str:
        """Return the record as one line of a results file, without the newline."""
        return json.dumps(self.stored_fields(), default=vars)
