description: Three colours on random graphs
c: 1
generate:
  - family: colouring
    vertices: [10, 30, 90]
    ratio: [1, 2]
    seeds: 4
