# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "edge-cases/contradiction.cnf", "solver": "ssc+early_exit", "digest": "ac42a371b5a12428", "faults": ["false-sat", "bad-model"]}
  - {"instance": "edge-cases/extension.cnf", "solver": "ssc+early_exit", "digest": "2adcf26f0355bb89", "faults": ["bad-model"]}
