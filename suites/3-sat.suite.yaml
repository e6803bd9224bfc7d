description: Random 3-SAT across the threshold
c: 1
max_exponent: 3
generate:
  - family: random-ksat
    k: 3
    variables: [20, 40, 80]
    ratio: [2, 3, 4, 4.26, 5, 6]
    seeds: 8
