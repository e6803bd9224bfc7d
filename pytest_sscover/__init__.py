"""A pytest plugin and a command, `sscover`, that put SAT solvers on trial.

The public interface is the manifest, the options, the command line and the stored files.
Every module here is private.
"""
