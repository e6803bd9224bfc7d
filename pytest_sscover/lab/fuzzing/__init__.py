"""The fuzzer, behind `sscover fuzz`.

The loop in `fuzzer` takes inputs from `draws`, in the order that `schedule` sets, and runs the
solver on them. A failure goes to `triage`, which has it shrunk, and `finds` saves the result.
"""
