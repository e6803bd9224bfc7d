# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "counterexamples/no-choice.cnf", "solver": "ssc", "digest": "e5619fbc3c5c7a2a", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/no-choice.cnf", "solver": "ssc-literal", "digest": "e5619fbc3c5c7a2a", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/seven-literals.cnf", "solver": "ssc", "digest": "31c9a058370b7e10", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/seven-literals.cnf", "solver": "ssc-literal", "digest": "31c9a058370b7e10", "faults": ["false-unsat"]}
