"""The record of a case, and the types of its fields."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Any, Literal, NamedTuple, Self

from ..utils.parsing import Parameter
from .faults import (
    BAD_EVIDENCE,
    COMPATIBLE_WITH_SOLVED,
    NEVER_REUSED,
    UNFINISHED,
    WRONG_ANSWERS,
    Fault,
    Reason,
)
from .ssc_measurements import SscMeasurements

FORMAT_VERSION = 1
"""The version of the format of a results file."""
WITNESS_LITERALS = 100
"""The most literals that a record keeps of a model, a core or a call's assumptions."""
OUTPUT_CHARACTERS = 2000
"""The most characters that a record keeps of the end of a solver's output."""
DEFAULT_DEGREE = 3
"""The degree of the bound c * N^degree, unless a manifest sets another."""
STEADY_SPREAD = 0.001
"""The fraction by which a solver's count of instructions may differ between runs or rebuilds."""
CONFLICTS = "conflicts"
"""The name of the statistic that tells whether two solvers made the same search."""
UNDATED = datetime.min.replace(tzinfo=UTC)
"""The date of a record that has none. It is earlier than any real date."""

Verdict = Literal["sat", "unsat"]
VERDICTS: tuple[Verdict, ...] = ("sat", "unsat")
Clock = Literal["wall", "cpu"]
"""The kind of time that a timeout limits."""
Counted = Literal["reported", "instructions"]
"""The source of a count: the solver's own report, or Valgrind's count of instructions."""
Certificate = Literal["model", "proof"]
"""The kind of evidence with which a solver backs its verdict."""
ProofCheck = Literal["checked", "rejected", "unchecked"]
"""The outcome of checking a proof. "checked" means that the proof is valid."""
Options = Mapping[str, str | int | bool]
"""The options of an engine that differ from their defaults, by name."""
Draft = dict[str, Any]
"""Some of the fields of a `Record`, by name. A record is dear to copy, so it is built only once."""

# In a line of a results file, the fields of `SscMeasurements` stand in front of these other fields.
_SSC_FIELDS_STORED_BEFORE = {
    "by_kind": ("rows", "columns", "proved", "reason", "by_phase"),
    "proof": ("peaks", "satisfied", "optimum"),
    "parameters": ("facts",),
}


def solver_label(name: str, options: Options) -> str:
    """Return a solver's name with its options, such as `ssc+descending+alpha1+revive`.

    The label has only characters that pytest's `-k` can match.
    """
    words = [name]
    for option, value in options.items():
        if value is True:
            words.append(option)
        elif isinstance(value, str):
            words.append(value)
        else:
            words.append(f"{option}{value}")
    return "+".join(words)


def now() -> str:
    """Return the present time as a record stores it: ISO 8601, in UTC."""
    return datetime.now(UTC).isoformat(timespec="milliseconds")


@dataclass(frozen=True, kw_only=True)
class KnownFailure:
    """How a case, or a limit on growth, is known to fail."""

    digest: str | None
    """The hash of the formula, or of the sweep, on which the known failure was recorded."""
    faults: tuple[Fault, ...]
    kind: str | None = None
    """The kind of a crash, a bad model or a bad proof, such as SIGSEGV. None excuses any kind.

    For a wrong answer in a sequence, the kind names the call.
    """
    exponent: float | None = None
    """The k, if the known failure is a growth of N^k. Steeper growth is not excused."""
    fit: Literal["curve"] | None = None
    """How the exponent was fitted.

    It is "curve" for the k of a + b·N^k, and None for the slope of a line on logarithmic axes.
    """

    @property
    def is_mark(self) -> bool:
        """Whether this stands for pytest's mark `xfail`, which excuses any fault of the solver."""
        return self in (XFAIL, STRICT_XFAIL)


XFAIL = KnownFailure(digest=None, faults=(), kind="xfail")
"""The known failure of a case that may fail in any way, and may pass."""
STRICT_XFAIL = KnownFailure(digest=None, faults=(), kind="strict xfail")
"""The known failure of a case that may fail in any way, and must not pass."""


@dataclass(frozen=True, kw_only=True)
class Gate:
    """The settings of a gate: its baseline, and any limits. `MeasuredGate` adds the outcome."""

    baseline: str
    """The label of the solver to compare with."""
    max_slowdown: float | None = None
    """The fraction by which a solver's cost may exceed its baseline's, or None for no limit."""
    across_suites: bool = False
    """Whether there is one gate over all suites, and not one for each suite."""
    no_twin: str | None = None
    """The reason why the baseline does not exist, if it is a twin that the solver did not get."""
    unfenced: bool = False
    """Whether the baseline is a twin that could not be fenced off from the working tree."""
    max_memory_growth: float | None = None
    """The fraction by which a solver's peak memory may exceed its baseline's, or None for any."""


@dataclass(frozen=True, kw_only=True)
class Shard:
    """One part of a run that is split between jobs."""

    number: int
    """Which part this is, counted from 1."""
    of: int
    with_cases: tuple[int, ...]
    """The numbers of the shards that have any case. The others leave an empty results file."""
    split: str
    """A hash of all the run's cases and its number of shards, which tells it from other runs."""


class CaseKey(NamedTuple):
    """The identity of a case. Sorting by it gives the same order however the cases were run."""

    suite: str
    manifest: str
    instance: str
    solver: str
    """The solver's label."""
    run: int


@dataclass(frozen=True, kw_only=True)
class Record(SscMeasurements):
    """All that is known of one case: a line of a results file.

    A record holds everything that decides whether it is red. `assess` works out `known`, `allowed`
    and `why_red` from the other fields. What was not measured is None or empty.

    The fields are in their stored order. A new field goes at the end, needs a default so that
    older files still load, and gets a row in docs/results.md.
    """

    version: int = FORMAT_VERSION
    """The version of the format in which the record is stored."""
    suite: str
    instance: str
    """The name of the formula within its suite."""
    digest: str | None = None
    """The hash of the formula, which ignores comments, line ends and compression."""
    solver: str
    """The solver's name, without its options."""
    variables: int | None = None
    clauses: int | None = None
    size: int | None = None
    """N: the formula's number of literals, not counting repeats or tautologies."""
    verdict: Verdict | None = None
    """The solver's verdict. In a sequence, it is that of the call that was judged."""
    reference: Verdict | None = None
    """The reference's verdict."""
    operations: int | None = None
    """The count, in operations or in instructions, as `counted` says."""
    bound: int | float | None = None
    """The highest count that the case may have: c * N^degree."""
    seconds: float = 0.0
    """The wall time that the solver took."""
    known: bool = False
    """Whether the case fails just as its known failure says, and so is excused."""
    faults: tuple[Fault, ...]
    """What went wrong in the case, in the order of `FAULTS`."""

    options: Options = field(default_factory=dict)
    """The solver's options that differ from their defaults. Only an engine has any."""
    manifest: str = ""
    """The path of the suite's manifest, from the folder that the run started in."""
    family: str | None = None
    """The name of the family that made the formula."""
    sweep: str | None = None
    """The name of the case's sweep."""
    max_exponent: float | None = None
    """The limit on growth: the highest k with which the count may grow as N^k over the sweep."""
    fingerprint: str | None = None
    """A hash of the settings and the solver's files. A resumed run reuses only matching records."""

    by_kind: Mapping[str, int] = field(default_factory=dict)
    """The number of operations of each kind, if the solver breaks its count down."""

    proof: ProofCheck | None = None
    """The outcome of checking the reference's proof. For the solver's, see `own_proof`."""
    witness: tuple[int, ...] | None = None
    """The first literals of the reference's model, which refutes the solver's "unsat" or core."""
    details: Mapping[Fault, str] = field(default_factory=dict)
    """A sentence that explains each of the faults."""
    output: str = ""
    """The end of what the solver printed, kept only if the case has a fault."""
    warning: str | None = None
    """Remarks for the user that are not faults, separated by semicolons."""

    cpu_seconds: float | None = None
    """The CPU time of the solver and its child processes."""
    peak_memory: int | None = None
    """The most memory that the solver and its child processes held at once, in bytes."""
    timeout: float | None = None
    """The time limit in seconds, measured by `clock`."""
    degree: float = DEFAULT_DEGREE
    """The degree of the bound c * N^degree."""
    certificate: Certificate | None = None
    """The solver's own evidence for its verdict, if the evidence passed its check."""
    own_proof: ProofCheck | None = None
    """The outcome of checking the solver's proof."""
    allowed: bool = False
    """Whether the case has failures, and the manifest's `allow` excuses all of them."""
    crash: str | None = None
    """The kind of the solver's crash, such as "SIGSEGV" or "exit 1"."""
    exponent: float | None = None
    """The k of a growth of N^k, in the record of a limit that it exceeded. A case has None."""
    solver_version: str | None = None
    imports: tuple[str, ...] = ()
    """An unused field, kept so that older records load whole."""
    parameters: Mapping[str, Parameter] | None = None
    """The parameters from which the family made the formula."""
    program: str | None = None
    """The path of the program or library that ran."""
    settled: Verdict | None = None
    """The formula's true verdict, if another case on the same formula has shown it."""
    run: int = 0
    """The number of this run among the case's `repeat` runs, counted from 0."""
    repeat: int = 1
    """The number of times that the solver runs on this formula."""
    clock: Clock = "wall"
    """The kind of time that `timeout` limits."""
    command: tuple[str, ...] = ()
    """The solver's command line, or other words that say what ran, with placeholders unfilled."""
    started: str | None = None
    """The time at which the case started, in ISO 8601."""
    machine: str | Mapping[str, str | int | float | None] | None = None
    """The processor, cores and memory, as text. Another tool's record may have a mapping."""
    statistics: Mapping[str, int | float] = field(default_factory=dict)
    """The figures that the solver reported, such as its number of conflicts, by name."""
    log: str | None = None
    """The path of the file that holds the solver's output."""
    crash_site: str | None = None
    """The place in the solver's source at which it crashed, such as "solve.c:12"."""
    counted: Counted = "reported"
    """The source of `operations`: the solver's own report, or a count of its instructions."""

    reference_solver: str | None = None
    """The name of the reference, or None if it is switched off."""
    resumed: str | None = None
    """The time at which a resumed run last reused this record, in ISO 8601."""
    overrides: tuple[str, ...] = ()
    """The names of the settings that the command line gave in place of the manifest's."""
    allow: tuple[Fault, ...] = ()
    """The faults that the manifest excuses in this case."""
    require_verified: bool = False
    """Whether an unverified answer or an unchecked proof is red."""
    known_failure: KnownFailure | None = None
    """The way in which this case is known to fail."""
    known_growth: KnownFailure | None = None
    """The known failure of the limit on the growth of this case's sweep."""
    sweep_cases: int | None = None
    """The number of the solver's cases in the sweep, if its growth has a limit."""
    why_red: Mapping[Reason, str] = field(default_factory=dict)
    """Each reason why the record is red, with a sentence that explains it."""

    count_spread: float = 0.0
    """The fraction by which the solver's count differed in two runs on one formula."""
    gates: tuple[Gate, ...] = ()
    """The settings of each gate that holds the solver against a baseline."""
    commit: str | None = None
    """The git commit that the solver was built from, if it is a twin."""

    calls: int | None = None
    """The number of calls in the sequence, or None for a plain formula."""
    failed_call: int | None = None
    """The number of the first call that went wrong, counted from 1."""
    assumptions: tuple[int, ...] | None = None
    """The first assumptions of the call that went wrong."""
    core: tuple[int, ...] | None = None
    """The first literals of the core of the call that went wrong.

    None if the verdict in that call was not "unsat".
    """

    possible_sizes: tuple[str, ...] = ()
    """The parameters of which any could be the sweep's size, if that is unclear."""
    needs_count: bool = False
    """Whether the user set the bound, so that a solver with no count must not pass it."""
    shard: Shard | None = None
    """The shard that stored the record, if the run was split."""
    shuffled: bool = False
    """Whether the solver got the shuffled copy with the number `run`. `digest` is the source's."""
    family_command: tuple[str, ...] = ()
    """The command of the program that printed the formula, with its placeholders unfilled."""
    family_folder: str = "."
    """The folder of the file that names the family, as a path from the manifest's folder."""
    from_fixture: bool = False
    """Whether the case is a check in a test of the user's own, whose file is then its suite."""

    # Which case this is

    @property
    def label(self) -> str:
        """The solver's name with its options, such as `ssc+descending`."""
        return solver_label(self.solver, self.options)

    @property
    def key(self) -> CaseKey:
        """The identity of the case: its suite, manifest, formula, solver and run number."""
        return CaseKey(self.suite, self.manifest, self.instance, self.label, self.run)

    @property
    def portable_key(self) -> tuple[str, str, str, int]:
        """The case's identity without its manifest's path, which depends on the starting folder."""
        return self.suite, self.instance, self.label, self.run

    @property
    def date(self) -> datetime:
        """The time at which a resumed run last reused the record, or else when its case started.

        A record with neither time has `UNDATED`.
        """
        try:
            date = datetime.fromisoformat(self.resumed or self.started or "")
        except ValueError:
            return UNDATED
        return date if date.tzinfo else date.replace(tzinfo=UTC)

    @property
    def is_of_twin(self) -> bool:
        """Whether the solver is a twin."""
        return self.commit is not None

    # How the run ended

    @property
    def failures(self) -> tuple[Fault, ...]:
        """The faults that fail the case's test: all but `unverified`, which only skips the test."""
        return tuple(fault for fault in self.faults if fault != "unverified")

    @property
    def red(self) -> bool:
        """Whether the record has been found to be red."""
        return bool(self.why_red)

    @property
    def interrupted(self) -> bool:
        """Whether the case was cut short, which is red but does not blame the solver."""
        return "interrupted" in self.faults

    @property
    def finished(self) -> bool:
        """Whether the solver had its chance: it was built, got the formula and was left to run."""
        return UNFINISHED.isdisjoint(self.faults)

    @property
    def ran_out_of_memory(self) -> bool:
        """Whether the solver died for lack of memory, as opposed to being stopped at the limit."""
        return "memory" in self.faults and "crash" not in self.faults and self.crash is not None

    @property
    def reusable(self) -> bool:
        """Whether a resumed run may reuse the record, if the solver and settings are unchanged."""
        if not self.fingerprint or self.ran_out_of_memory:
            return False
        lacks_a_check = self.unverified or self.own_proof == "unchecked"
        return not lacks_a_check and NEVER_REUSED.isdisjoint(self.faults)

    # Whether the answer is right

    @property
    def truth(self) -> Verdict | None:
        """The true verdict, by another case, a checked model or proof, or the reference."""
        if self.settled:
            return self.settled
        return self.verdict if self.certificate else self.reference

    @property
    def solved(self) -> bool:
        """Whether the solver gave a whole answer within its limits, and nothing refutes it."""
        return self.verdict is not None and COMPATIBLE_WITH_SOLVED.issuperset(self.faults)

    @property
    def right(self) -> bool:
        """Whether the formula was solved, and the verdict is known to be true."""
        return self.solved and self.verdict == self.truth

    @property
    def wrong(self) -> bool:
        """Whether the solver's verdict, model or core is wrong."""
        return not WRONG_ANSWERS.isdisjoint(self.faults)

    @property
    def judged(self) -> bool:
        """Whether the answer has been found to be either right or wrong."""
        return self.right or self.wrong

    @property
    def provably_wrong(self) -> bool:
        """Whether evidence shows the answer to be wrong. A manifest's `expect` is not evidence."""
        return self.wrong and bool(self.truth or BAD_EVIDENCE.intersection(self.faults))

    @property
    def unverified(self) -> bool:
        """Whether the solver answered, but the truth is unknown or the instruction count failed."""
        return self.verdict is not None and ("unverified" in self.faults or not self.truth)

    # What the answer cost

    @property
    def time(self) -> float:
        """The solver's seconds, by the clock that `timeout` limits."""
        if self.clock == "cpu" and self.cpu_seconds is not None:
            return self.cpu_seconds
        return self.seconds

    @property
    def count(self) -> int | None:
        """The solver's count of operations or instructions, or None if that is missing or 0."""
        return self.operations or None

    @property
    def reported_zero(self) -> bool:
        """Whether the solver's own count is 0, from which it can rise. 0 instructions are none."""
        return self.operations == 0 and self.counted == "reported"

    @property
    def unit(self) -> str:
        """The unit of the count: "operations" or "instructions"."""
        return "instructions" if self.counted == "instructions" else "operations"

    @property
    def unbounded(self) -> bool:
        """Whether the solver's instructions were counted, but the user set no bound on them."""
        return self.counted == "instructions" and self.size is not None and self.bound is None

    @property
    def c(self) -> float | None:
        """The c of the bound c * N^degree, worked back from `bound`."""
        if self.bound is None or self.size is None:
            return None
        quotient = self.bound / max(self.size, 1) ** self.degree
        return float(f"{quotient:.12g}")  # without the rounding error of the division

    def solved_within(self, limit: float) -> bool:
        """Return whether the formula was solved within `limit` seconds.

        A record from another tool may have a time and no verdict. It counts as solved if it has
        no fault and its time is below the limit.
        """
        if self.verdict:
            return self.solved and self.time <= limit
        return not self.faults and 0 < self.time < limit

    # Other forms of the record

    def explained_faults(self) -> dict[Fault, str]:
        """Return a new dict of the record's faults, each with its sentence from `details`."""
        return {fault: self.details.get(fault, "") for fault in self.faults}

    def with_fields(self, **changes: object) -> Self:
        """Return the record with these values in its fields: itself if it has them, else a copy."""
        has_them = all(getattr(self, name) == value for name, value in changes.items())
        return self if has_them else replace(self, **changes)  # type: ignore[arg-type]

    def with_faults(self, faults: Mapping[Fault, str]) -> Self:
        """Return a copy of the record whose `faults` and `details` come from the mapping."""
        return replace(self, faults=tuple(faults), details=faults)

    def stored_fields(self) -> dict[str, object]:
        """Return the record's fields in the order in which a results file holds them."""
        return _IN_STORED_ORDER | vars(self)

    def to_json(self, **more: object) -> str:
        """Return the record as a line of a results file, with `more` keys and without a newline."""
        return json.dumps(self.stored_fields() | more, default=vars)


_IN_STORED_ORDER: dict[str, object] = {
    name: None
    for own in Record.__dataclass_fields__
    if own not in SscMeasurements.__dataclass_fields__
    for name in (*_SSC_FIELDS_STORED_BEFORE.get(own, ()), own)
}
