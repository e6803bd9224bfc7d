# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "growth-of-ladder-within-1", "solver": "ssc+per_parent", "digest": "5d2778d24070bd5d", "faults": ["over-budget"]}
