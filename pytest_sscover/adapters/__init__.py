"""One adapter for each kind of solver: `engine`, `function`, `command` and `python_sat`.

A host imports its adapter's module, so this package itself imports nothing.
"""
