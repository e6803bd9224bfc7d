# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "queens-size4", "solver": "ssc", "digest": "f1c61116cb4ef4db", "faults": ["false-unsat"]}
  - {"instance": "queens-size5", "solver": "ssc", "digest": "63f88ad574526340", "faults": ["false-unsat"]}
  - {"instance": "queens-size6", "solver": "ssc", "digest": "bc5687ed29bbc05a", "faults": ["false-unsat"]}
  - {"instance": "queens-size7", "solver": "ssc", "digest": "25fd1fc676dc717d", "faults": ["false-unsat"]}
  - {"instance": "queens-size8", "solver": "ssc", "digest": "4ccc39a04f5817d6", "faults": ["false-unsat"]}
