description: RP, line 17 as printed, which breaks Proposition 5.3 and Theorem 5.4
solver:
  - ssc
  - {name: ssc, options: {per_parent: true}}
c: 1
expect: unsat
# Here n(n + m) is about 4N, so those two bounds allow an exponent of 1. As printed it nears 1.5.
max_exponent: 1
generate:
  - family: ladder
    rungs: [40, 80, 160, 320]
