version: 1
description: Files as format 1 wrote them. They must open in every release, so never edit them.
solver: [ssc, {name: ssc, options: {rescan: true}}]
options: {order: ascending}
c: 2
timeout: 60
memory: 1GB
reference: cadical195
proofs: true
lenient: false
files: seven-literals.cnf
generate:
  - {family: pigeonhole, holes: [2, 3], expect: unsat}
  - {family: planted-ksat, variables: 20, seeds: [1]}
