# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "extensions-rounds8-units32", "solver": "ssc", "digest": "5ed4b85d0dd49abd", "faults": ["over-budget"]}
