# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "random-ksat-variables100-k2-ratio1.2-seed4", "solver": "ssc", "digest": "4492f378cda8307b", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables25-k2-ratio1.2-seed7", "solver": "ssc", "digest": "5f06f1e28b9cdfb2", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables400-k2-ratio0.8-seed6", "solver": "ssc", "digest": "38fd44d1df423848", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables400-k2-ratio1.2-seed0", "solver": "ssc", "digest": "9fb9f35caaedeef9", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables400-k2-ratio1.2-seed2", "solver": "ssc", "digest": "24231d5ca03cf9e5", "faults": ["false-unsat"]}
