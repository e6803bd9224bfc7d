# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "growth-of-pigeonhole-within-3", "solver": "ssc-backtrack", "digest": "8cacb675ade59a33", "faults": ["over-budget"]}
  - {"instance": "pigeonhole-holes2", "solver": "ssc-backtrack", "digest": "66dc4a4c38ac63a4", "faults": ["over-budget"]}
  - {"instance": "pigeonhole-holes3", "solver": "ssc-backtrack", "digest": "8500d387f53eb4e5", "faults": ["over-budget"]}
  - {"instance": "pigeonhole-holes4", "solver": "ssc-backtrack", "digest": "c8a59526385b9258", "faults": ["over-budget"]}
  - {"instance": "pigeonhole-holes5", "solver": "ssc-backtrack", "digest": "7e5d017392eaa29f", "faults": ["over-budget"]}
  - {"instance": "pigeonhole-holes6", "solver": "ssc-backtrack", "digest": "025c015d04a706c3", "faults": ["over-budget"]}
