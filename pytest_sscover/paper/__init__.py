"""All that concerns SSC alone: the claims of its paper, and its runs explained and drawn."""
