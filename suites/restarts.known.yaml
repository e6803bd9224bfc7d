# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "growth-of-restarts-within-3", "solver": "ssc+rescan", "digest": "60f1b4983b965ebc", "faults": ["over-budget"]}
  - {"instance": "restarts-copies128", "solver": "ssc+rescan", "digest": "19370c7891feb367", "faults": ["over-budget"]}
  - {"instance": "restarts-copies16", "solver": "ssc+rescan", "digest": "db7ad3fd9891bcfb", "faults": ["over-budget"]}
  - {"instance": "restarts-copies256", "solver": "ssc+rescan", "digest": "db1c6b0280a43d94", "faults": ["over-budget"]}
  - {"instance": "restarts-copies32", "solver": "ssc+rescan", "digest": "d7daeafa01d2775f", "faults": ["over-budget"]}
  - {"instance": "restarts-copies64", "solver": "ssc+rescan", "digest": "4a6e5688ffd02f85", "faults": ["over-budget"]}
