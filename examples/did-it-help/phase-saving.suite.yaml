solver:
  - minisat
  - {name: minisat, args: [-phase-saving=0]}
repeat: 3
consult: needed
generate: {family: random-ksat, variables: 170, seeds: 40}
