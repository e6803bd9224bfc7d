solver:
  - minisat
  - {name: minisat, args: [-no-luby]}
repeat: 3
consult: needed
generate: {family: random-ksat, variables: 170, seeds: 40}
