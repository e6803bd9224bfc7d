# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "counterexamples/seven-literals.cnf", "solver": "ssc+per_parent", "digest": "31c9a058370b7e10", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/seven-literals.cnf", "solver": "ssc+rescan", "digest": "31c9a058370b7e10", "faults": ["false-unsat"]}
