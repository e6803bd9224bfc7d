"""Presenting the results of a run of solvers, with a module for each output format."""
