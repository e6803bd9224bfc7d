"""The tools behind `sscover fuzz`, `shrink`, `worst-case` and `init`.

The fuzzer's loop is in the module `fuzz`. It takes inputs from `draws`, in the order that
`schedule` sets, and `probe` runs the solver on them. A failure goes to `triage`, which shrinks it
with `input_shrinker`, and `finds` saves the result. Apart from these, `tryout` learns how to run an
unknown program, and `worst_case` searches for a costly family.
"""
