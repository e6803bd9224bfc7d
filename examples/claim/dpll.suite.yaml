description: The claim that a DPLL function needs only N^3 steps. It fails.
solver: {name: dpll, python: "my_dpll:solve", folder: ../dpll, depends: []}
count: instructions
max_exponent: 3
generate: {family: pigeonhole, holes: [2, 3, 4, 5]}
