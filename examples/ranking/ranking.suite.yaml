solver: [cadical, minisat, picosat]
generate: {family: random-ksat, variables: [100, 150, 175], seeds: 4}
