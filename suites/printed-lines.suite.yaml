description: Two lines as printed. They change the count alone, so the verdict is wrong all the same.
solver:
  - {name: ssc, options: {per_parent: true}}
  - {name: ssc, options: {rescan: true}}
expect: sat
files: counterexamples/seven-literals.cnf
