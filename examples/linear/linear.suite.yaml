description: The claim that propagate.py takes linear time. Sparse random formulas agree.
solver: {name: propagate, python: "propagate:solve"}
max_exponent: 1
generate: {family: horn, variables: [1000, 2000, 4000, 8000], ratio: 0.02, seeds: 3}
