description: Random 3-SAT across the threshold, near 4.26 clauses for each variable
generate:
  - family: random-ksat
    variables: 50
    ratio: {from: 1, to: 6, step: 0.5}
    seeds: 50
