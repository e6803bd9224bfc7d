description: The claim that CaDiCaL needs only N^3 steps. It fails.
solver: cadical
count: instructions
max_exponent: 3
generate: {family: pigeonhole, holes: [3, 4, 5, 6, 7, 8]}
