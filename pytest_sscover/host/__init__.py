"""Both ends of a host, which runs a Python solver, an IPASIR library or a user's family.

The judge's end is in `client`, and the host's own loop is in `__main__`. A host offers the methods
of one module's class `Jobs`. Each takes a request's arguments and returns a `Job`, which is one
piece of work.

A job may have steps, such as the calls to an incremental solver. After each step the host stops its
clock, and waits while the judge checks that step's reply.

Two pipes join the ends: `requests` goes both ways, and `readings` carries the host's measurements.
For one job they carry these tuples, in this order:

    pipe      sender  message
    requests  judge   (method, arguments, environment variables for this job alone)
    readings  host    (memory before, CPU seconds before), once the job's input is built
    readings  host    ("paused", seconds, CPU seconds in pauses)   ┐
    readings  host    ("step", reply)                              ├ for each step, if it has any
    requests  judge   "go on", as a plain string                   ┘
    readings  host    ("ended", seconds, CPU seconds in pauses, CPU seconds, peak memory)
    requests  host    the fields of a `JobEnding`

The job's limits hold from the first reading to the last. Every message goes through `marshal`,
which takes only built-in types, so that a user's code can never run in the judge.
"""
