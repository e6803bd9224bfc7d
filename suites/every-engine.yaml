# For the suites whose formulas are small enough for the matrices and for backtracking.
solver: [ssc, ssc-literal, ssc-backtrack]
