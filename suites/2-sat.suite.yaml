description: Random 2-SAT, which is easy, and on which SSC is wrong all the same
c: 1
generate:
  - family: random-ksat
    k: 2
    variables: [25, 100, 400]
    ratio: [0.8, 1.2]
    seeds: 8
