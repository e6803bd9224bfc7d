"""The tools behind `sscover fuzz`, `sscover shrink` and `sscover init`.

The fuzzer in `fuzz` takes inputs from `draws`, in the order that `schedule` sets, and runs the
solver on them through a `probe`. A failure goes to `triage`, which shrinks it with
`input_shrinker`, and `finds` saves the result. Apart from these, `tryout` learns how to run an
unknown program.
"""
