# Known failures, each a strict xfail. `pytest --sscover-record` rewrites this file.
version: 1
failures:
  - {"instance": "colouring-vertices10-ratio1-seed0", "solver": "ssc", "digest": "f8bbb94731aeff65", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices10-ratio1-seed1", "solver": "ssc", "digest": "cfbceb73dd4ff9bb", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices10-ratio1-seed2", "solver": "ssc", "digest": "1830b48363faeb3a", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices10-ratio1-seed3", "solver": "ssc", "digest": "780219eb8c3efcfb", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices10-ratio2-seed2", "solver": "ssc", "digest": "e2c0fdbb7e62a308", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices30-ratio1-seed0", "solver": "ssc", "digest": "a57631cadd834e57", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices30-ratio1-seed1", "solver": "ssc", "digest": "89f0fc1e8b3f925c", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices30-ratio1-seed2", "solver": "ssc", "digest": "e73bce5fc2e5aef6", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices30-ratio1-seed3", "solver": "ssc", "digest": "c57f07df6413fe58", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices30-ratio2-seed2", "solver": "ssc", "digest": "e7f572903e4059c9", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices30-ratio2-seed3", "solver": "ssc", "digest": "6783e462a24ed8bc", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio1-seed0", "solver": "ssc", "digest": "14ec175c413ca846", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio1-seed1", "solver": "ssc", "digest": "89f4c5822659f6cb", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio1-seed2", "solver": "ssc", "digest": "55270e316cc914ba", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio1-seed3", "solver": "ssc", "digest": "b71add5cf2ac407e", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio2-seed0", "solver": "ssc", "digest": "c31614b5338809d4", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio2-seed1", "solver": "ssc", "digest": "6a840193126bb819", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio2-seed2", "solver": "ssc", "digest": "449bb6edf2657791", "faults": ["false-unsat"]}
  - {"instance": "colouring-vertices90-ratio2-seed3", "solver": "ssc", "digest": "48e52e9315f66a22", "faults": ["false-unsat"]}
