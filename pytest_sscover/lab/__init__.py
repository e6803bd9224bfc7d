"""The tools that search for an input: `fuzzing`, `shrinking` and `worst_case`.

The modules beside those folders are what they share. Above all, `probe` runs a solver on one input.
"""
