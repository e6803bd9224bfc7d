# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "counterexamples/nine-literals.cnf", "solver": "ssc", "digest": "01b85deecba7e54b", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/nine-literals.cnf", "solver": "ssc-literal", "digest": "01b85deecba7e54b", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/sixteen-literals.cnf", "solver": "ssc", "digest": "e847daf3fe2bb691", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/sixteen-literals.cnf", "solver": "ssc-literal", "digest": "e847daf3fe2bb691", "faults": ["false-unsat"]}
