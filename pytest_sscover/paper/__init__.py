"""All that concerns SSC, from Margaryan's paper: its claims, and its runs explained and drawn."""
