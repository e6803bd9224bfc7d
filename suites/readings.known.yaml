# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+alpha1", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+alpha1+revive", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+descending", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+descending+alpha1", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+descending+alpha1+revive", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+descending+revive", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
  - {"instance": "counterexamples/every-reading.cnf", "solver": "ssc+revive", "digest": "150f0c134cf3ead3", "faults": ["false-unsat"]}
