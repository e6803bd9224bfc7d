description: Alg 2, line 31 as printed, which can answer "yes" wrongly
options: {early_exit: true}
files: [edge-cases/contradiction.cnf, edge-cases/one-literal.cnf, edge-cases/extension.cnf]
