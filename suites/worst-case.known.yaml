# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "clause-pattern-ef2eabef-k15", "solver": "ssc", "digest": "149984834279593d", "faults": ["over-budget"]}
