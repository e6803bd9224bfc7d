description: Small satisfiable formulas that SSC calls unsatisfiable
extends: every-engine.yaml
expect: sat
files: [counterexamples/seven-literals.cnf, counterexamples/no-choice.cnf]
