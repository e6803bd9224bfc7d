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
