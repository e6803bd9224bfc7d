"""Builds and twins: making a solver from its source, as it is now or as it was at a revision."""
