"""How the judge runs each kind of solver, and reads its answer."""
