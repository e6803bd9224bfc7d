"""Conclusions drawn from records, with no I/O: what fails the run, growth, rankings and changes."""
