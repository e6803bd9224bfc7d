"""From a case to a record. `runner.Trial` is the one way in."""
