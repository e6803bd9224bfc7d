# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "planted-ksat-variables20-seed1", "solver": "ssc", "digest": "3caac5804d5b0da0", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables20-seed1", "solver": "ssc+rescan", "digest": "3caac5804d5b0da0", "faults": ["false-unsat"]}
  - {"instance": "seven-literals.cnf", "solver": "ssc", "digest": "31c9a058370b7e10", "faults": ["false-unsat", "over-budget"]}
  - {"instance": "seven-literals.cnf", "solver": "ssc+rescan", "digest": "31c9a058370b7e10", "faults": ["false-unsat", "over-budget"]}
