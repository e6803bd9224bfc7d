"""Showing what `analysis` has worked out, with one module for each format."""
