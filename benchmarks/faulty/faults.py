"""The faults, each marked in the solver by its name."""

FAULTS = {
    # Reading the formula
    "empty-clause": "an empty clause is passed over",
    "tautology": "a tautology loses a literal, and is kept",
    "long-clause": "a clause is cut after 16 literals",
    "high-variable": "variable numbers wrap at 16 bits",
    # Preprocessing
    "subsume-signs": "subsumption compares variables, not literals",
    "subsume-signature": "subsumption trusts the 64-bit signature",
    "subsume-twins": "two equal clauses remove each other",
    "strengthen-both": "strengthening takes the literal from both clauses",
    "resolvent-lost": "elimination drops the ninth resolvent",
    "resolvent-long": "elimination drops resolvents of more than 8 literals",
    "extend-order": "the model is extended in the order of elimination",
    "extend-unset": "extension takes an unset variable for true in both signs",
    # Propagation
    "watch-tail": "the search for a new watch ends at the tenth literal",
    "watch-lost": "a conflict loses the rest of a long watch list",
    # Learning
    "minimise-decision": "minimising takes a decision deep in the recursion for implied",
    "minimise-cache": "minimising remembers a literal as implied before it knows",
    "minimise-depth": "minimising takes a literal for implied at its depth limit",
    "minimise-long": "minimising drops the last literal of a clause of more than 20",
    "learnt-cut": "a learnt clause is cut after 12 literals",
    "jump-far": "a jump over more than 8 levels goes to the root",
    # Restarts, deletion and scores
    "restart-level": "from the fifth restart on, the first decision stays as a fact",
    "restart-heap": "a restart does not put the variables that it unsets back on the heap",
    "reduce-reason": "deletion frees a clause that is a reason",
    "reduce-original": "deletion takes the last original clause for a learnt one",
    "reduce-hang": "deletion never gets past a clause that is a reason",
    "rescale-heap": "rescaling the scores loses the unset variables with no score",
    # Written after the fuzzer was tuned, as a check on that tuning
    "eliminate-late": "elimination overlooks the sixth clause with the negative literal",
    "resolvent-shared": "a resolvent is dropped if its parents share two literals",
    "extend-few": "extension keeps only four clauses of a variable",
    "level-wrap": "a level is stored in five bits",
    "analyse-limit": "analysis gives up after 40 steps, and forgets the literals pending",
    "unit-late": "after 500 conflicts, a learnt unit gets the wrong sign",
    "luby-table": "the restart intervals come from a table of 31",
    "reduce-binary": "the second deletion takes the original binary clauses too",
}

INCREMENTAL_FAULTS = {
    # Assumptions
    "assumptions-kept": "the assumptions of a call that failed hold in the next one too",
    "assumptions-many": "only the first 64 assumptions are kept",
    "assumption-true": "an assumption that is true already gets no level, and the next is skipped",
    "assumption-unseen": "a variable that is first met in an assumption gets no room",
    "assumption-learnt": "a learnt clause of over 6 literals loses those of the first assumption",
    # Cores
    "core-long": "a core is cut after 12 assumptions",
    "core-fixed": "the core is empty if an assumption is false by the clauses alone",
    # From one call to the next
    "refuted-stays": "a failure under six or more assumptions is taken for that of the clauses",
    "model-reused": "the last model is given again, though a new clause has blocked it",
    "trail-kept": "a new binary clause is shortened by the values of the last model",
    "calls-wrap": "the 256th call is taken for the first, and forgets the units",
    # Elimination between calls, which starts after 200 conflicts
    "restore-assumed": "an eliminated variable does not come back when it is assumed",
    "restore-added": "an eliminated variable does not come back for a new clause",
    "restore-chain": "a clause comes back without the other eliminated variables that it holds",
}
