description: The paper's scale, tens of thousands of variables and clauses
c: 1
generate:
  # So loose that SSC is right, as the paper reports of its own tests.
  - {family: random-ksat, k: 5, variables: [12500, 25000, 50000], ratio: 1}
  # Still far below the threshold, and SSC is wrong.
  - {family: random-ksat, k: 3, variables: [12500, 25000, 50000], ratio: 2}
  - {family: horn, variables: 50000, ratio: 1}
