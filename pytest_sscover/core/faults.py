"""The names of the faults that a case can have, and the sets that say what each fault means.

`classify.py` decides which faults a case has. docs/code.md has the steps for adding a fault.
"""

from typing import Literal, get_args

SolverFault = Literal[
    # The solver's answer is wrong.
    "false-unsat",  # a satisfiable formula was called unsatisfiable
    "false-sat",  # an unsatisfiable formula was called satisfiable
    "bad-model",  # the model does not satisfy the formula
    "bad-core",  # the assumptions that were called failed are not a core
    # The solver fell short in another way.
    "no-model",  # "sat" came without a model
    "bad-proof",  # the solver's proof is missing or invalid
    "over-budget",  # the count is above its bound, or grows too fast
    "timeout",
    "memory",  # the solver passed the memory limit, or ran out of memory
    "unknown",  # the solver gave up, and said so
    "crash",  # the solver failed, or its answer cannot be read
]
"""The name of a fault that blames the solver. Only such a fault can be a known failure."""
Fault = Literal[
    SolverFault,
    # The solver is not to blame.
    "interrupted",  # the case was cut short, as by Ctrl-C or a full disk
    "unverified",  # nothing settles the verdict, or the instructions could not be counted
    "bad-expectation",  # the manifest's `expect` is wrong
    "bad-input",  # the formula could not be loaded, or the solver takes no sequence
    "checker-failed",  # the manifest's proof checker gave no verdict
    "build-failed",  # the solver could not be built or loaded
    "fenced-out",  # a twin reached for the working tree
]
"""The name of something that went wrong in a case. Results files store these names."""
Reason = Literal[
    Fault, "out-of-date", "contradiction", "unchecked", "slowdown", "no-count", "memory-growth"
]
"""A reason why a record is red: a fault, or what shows when records are compared."""
Allowable = Literal["timeout", "unknown", "memory"]
"""The name of a fault that a manifest's `allow` may excuse."""

FAULTS: tuple[Fault, ...] = get_args(Fault)
"""All faults, in the order in which records and reports list them."""
ALLOWABLE: frozenset[Fault] = frozenset(get_args(Allowable))
"""The faults that a manifest's `allow` may excuse."""
WRONG_VERDICTS: frozenset[Fault] = frozenset({"false-unsat", "false-sat"})
"""The faults in which the verdict itself is wrong."""
BAD_EVIDENCE: frozenset[Fault] = frozenset({"bad-model", "bad-core"})
"""The faults in which the model or the core is wrong, whatever the verdict."""
WRONG_ANSWERS: frozenset[Fault] = WRONG_VERDICTS | BAD_EVIDENCE
"""The faults that speak against a solver's correctness."""
SHOWN_BY_THE_REFERENCE: frozenset[Fault] = WRONG_VERDICTS | {"bad-core"}
"""The faults that may go unseen unless the reference gives a verdict."""
SUITE_MISTAKES: frozenset[Fault] = frozenset(
    {"bad-input", "bad-expectation", "checker-failed", "build-failed", "fenced-out"}
)
"""The faults that the suite's author must mend, and that say nothing about the solver."""
COMPATIBLE_WITH_SOLVED: frozenset[Fault] = frozenset(
    {"over-budget", "unverified", "bad-expectation", "checker-failed"}
)
"""The faults that a case can have although the solver answered rightly and within its limits."""
NEVER_REUSED: frozenset[Fault] = frozenset(
    {"interrupted", "crash", "checker-failed", "build-failed"}
)
"""The faults after which a resumed run tries the case again.

A crash is among them because its cause is often the machine, such as a missing library.
"""
NOT_STARTED: frozenset[Fault] = frozenset({"build-failed", "fenced-out"})
"""The faults that mean that there was no solver to run, or none of the right revision."""
UNFINISHED: frozenset[Fault] = NOT_STARTED | {"interrupted", "bad-input"}
"""The faults that mean that the solver had no full run on the formula."""
