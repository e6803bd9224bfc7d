"""All that is about SSC alone: the claims of its paper, and its runs explained and drawn."""
