"""Presenting the conclusions of `analysis`, with a module for each output format."""
