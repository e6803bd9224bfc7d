description: Horn and dual-Horn formulas, on which SSC is exact
c: 1
generate:
  - family: horn
    variables: [30, 100, 300]
    seeds: 10
  - family: dual-horn
    variables: [30, 100, 300]
    seeds: 10
