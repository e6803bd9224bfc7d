description: Alg 4, line 24 as printed, which saves the arrays k^2 + 2k times
solver:
  - ssc
  - {name: ssc, options: {rescan: true}}
c: 1
expect: sat
# Here SSC's exponent nears 3 from below, and with rescan it nears 4.
max_exponent: 3
generate:
  - family: restarts
    copies: [16, 32, 64, 128, 256]
