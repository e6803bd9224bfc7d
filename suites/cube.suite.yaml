description: The cube is tight. The count tends to 2/3 N^3, and is above N^3 at N = 58.
c: 1
expect: sat
generate:
  - family: extensions
    rounds: [20, 40, 80, 160]
  - family: extensions
    rounds: 8
    units: 32
