description: Parity constraints on random graphs
c: 1
generate:
  - family: tseitin
    vertices: [6, 12, 20]
    satisfiable: [true, false]
    seeds: 3
