description: My DPLL beside SSC and CaDiCaL
solver:
  - ssc
  - {name: dpll, python: "my_dpll:solve"}
  - {name: cadical, command: [cadical, -q, "{cnf}"]}
timeout: 10
generate:
  - family: random-ksat
    variables: [10, 20, 40]
    ratio: 4.26
    seeds: 5
