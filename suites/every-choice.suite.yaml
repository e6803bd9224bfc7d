description: Formulas on which no choice of vertex helps. See `sscover explain --every-choice`.
extends: every-engine.yaml
expect: sat
files: [counterexamples/nine-literals.cnf, counterexamples/sixteen-literals.cnf]
