"""All that concerns Margaryan's algorithm SSC: its claims, and its runs explained and drawn."""
