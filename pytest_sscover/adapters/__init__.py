"""The adapters, through which the harness runs each kind of solver.

`base` has the interface. `command`, `engine`, `function`, `ipasir`, `python_class`, `python_sat`
and `unbuilt` each have one adapter. `transcript`, `own_form` and `verdicts` read a command's
answer, `printed_statistics` reads its statistics, and `catalogue` lists the solvers that are known
by name.

A solver's host imports its adapter's module, so this package itself imports nothing.
"""
