description: Small satisfiable formulas that SSC calls unsatisfiable
solver: [ssc, ssc-literal, ssc-backtrack]
expect: sat
files: [counterexamples/seven-literals.cnf, counterexamples/no-choice.cnf]
