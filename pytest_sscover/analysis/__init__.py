"""What a set of records shows: what is red, growth, rankings and changes. It does no I/O."""
