# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "random-ksat-variables12500-k3-ratio2-seed0", "solver": "ssc", "digest": "977e0113ff940d8c", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables25000-k3-ratio2-seed0", "solver": "ssc", "digest": "1643442684eb1de1", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables50000-k3-ratio2-seed0", "solver": "ssc", "digest": "0b77dc24921fc11f", "faults": ["false-unsat"]}
