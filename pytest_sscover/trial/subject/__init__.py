"""The solvers on trial: one module for each kind, and the reading of their answers."""
