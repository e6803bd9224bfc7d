description: 3-SAT with a hidden model
c: 1
expect: sat
generate:
  - family: planted-ksat
    variables: [25, 50, 100, 200]
    seeds: 6
