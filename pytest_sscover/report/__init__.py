"""The reports on a run, with a module for each format."""
