"""Records, the rules that name their faults, and small tools that any process may import."""
