# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "random-ksat-variables10-ratio4.26-seed1", "solver": "ssc", "digest": "79535e9662a6c58f", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables10-ratio4.26-seed2", "solver": "ssc", "digest": "2633935436744577", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables10-ratio4.26-seed4", "solver": "ssc", "digest": "527dfc391c0a4054", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables20-ratio4.26-seed2", "solver": "ssc", "digest": "985cbc68f19d9227", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables20-ratio4.26-seed3", "solver": "ssc", "digest": "96dc6c423f98de13", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables20-ratio4.26-seed4", "solver": "ssc", "digest": "65eaf8fce8d01aa8", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables40-ratio4.26-seed0", "solver": "ssc", "digest": "72a4df378ead8be5", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables40-ratio4.26-seed1", "solver": "ssc", "digest": "e98324a0fe6c73e5", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables40-ratio4.26-seed2", "solver": "ssc", "digest": "f05d1ca8940ee8d8", "faults": ["false-unsat"]}
  - {"instance": "random-ksat-variables40-ratio4.26-seed3", "solver": "ssc", "digest": "7dd23428f5d985f9", "faults": ["false-unsat"]}
