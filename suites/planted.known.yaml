# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "planted-ksat-variables100-seed0", "solver": "ssc", "digest": "dbfa8ea21bdf3335", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables100-seed1", "solver": "ssc", "digest": "7d68889144102abb", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables100-seed2", "solver": "ssc", "digest": "743faa99399323e5", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables100-seed3", "solver": "ssc", "digest": "c478cce0872b2d7d", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables100-seed4", "solver": "ssc", "digest": "635c60d686a040c1", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables100-seed5", "solver": "ssc", "digest": "648722f75e7d395b", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables200-seed0", "solver": "ssc", "digest": "785850f019bb3921", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables200-seed1", "solver": "ssc", "digest": "bfc68d3f62ec1c8c", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables200-seed2", "solver": "ssc", "digest": "a5639cb87cd9e0b3", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables200-seed3", "solver": "ssc", "digest": "109dbeeca5aaf835", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables200-seed4", "solver": "ssc", "digest": "47f8e3fd332e2bb7", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables200-seed5", "solver": "ssc", "digest": "100b764615ca883d", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables25-seed0", "solver": "ssc", "digest": "2b574ed3428611e2", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables25-seed2", "solver": "ssc", "digest": "aedaf07cdbbd75ac", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables25-seed3", "solver": "ssc", "digest": "4148b63452974ab7", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables25-seed4", "solver": "ssc", "digest": "dabe9f37b8af5899", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables25-seed5", "solver": "ssc", "digest": "1434c83463a478e0", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables50-seed0", "solver": "ssc", "digest": "51fd3f14db25f578", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables50-seed1", "solver": "ssc", "digest": "1f7a974fa8bcf5bc", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables50-seed2", "solver": "ssc", "digest": "c7ee2f2a801e11e4", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables50-seed3", "solver": "ssc", "digest": "5ebbe8a4589c72ae", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables50-seed4", "solver": "ssc", "digest": "8ea1993e31541fa0", "faults": ["false-unsat"]}
  - {"instance": "planted-ksat-variables50-seed5", "solver": "ssc", "digest": "8a9606de28a0f812", "faults": ["false-unsat"]}
