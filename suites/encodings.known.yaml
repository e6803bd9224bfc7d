# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "encodings/adder-miter-8-faulty.cnf", "solver": "ssc", "digest": "eaacf1934026dace", "faults": ["false-unsat"]}
  - {"instance": "encodings/factor-143.cnf", "solver": "ssc", "digest": "599d93f544fed33d", "faults": ["false-unsat"]}
  - {"instance": "encodings/sudoku-4.cnf", "solver": "ssc", "digest": "014e039d5e02fc6b", "faults": ["false-unsat"]}
  - {"instance": "encodings/sudoku-9.cnf", "solver": "ssc", "digest": "08bd43ce0f92b8ef", "faults": ["false-unsat"]}
