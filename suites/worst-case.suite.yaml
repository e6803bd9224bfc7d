description: The costliest family that a search has found. The count tends to 22/27 N^3, and is above N^3 at N = 85.
c: 1
expect: sat
max_exponent: 3
generate:
  - family: clause-pattern
    text: |
      (a[1])
      each i: (-a[i] a[i+1] -c[i]) (-b[i]) (-d[i+1]) (c[i])
    k: [15, 20, 40, 80, 160]
