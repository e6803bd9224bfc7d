"""Conclusions drawn from records, with no I/O: what is red, growth, gates, rankings and changes."""
