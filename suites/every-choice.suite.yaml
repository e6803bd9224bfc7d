description: Formulas on which no choice of vertex helps. See `sscover explain --every-choice`.
solver: [ssc, ssc-literal, ssc-backtrack]
expect: sat
files: [counterexamples/nine-literals.cnf, counterexamples/sixteen-literals.cnf]
