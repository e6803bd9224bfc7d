description: N queens, which has a model from 4 on
c: 1
generate:
  - family: queens
    size: [3, 4, 5, 6, 7, 8]
