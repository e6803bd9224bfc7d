description: The trade. SSC keeps the bound; with backtracking, the count grows past any power.
solver: [ssc, ssc-backtrack]
c: 1
max_exponent: 3
expect: unsat
generate:
  - family: pigeonhole
    holes: [2, 3, 4, 5, 6]
