"""The record of a case, its faults, and the rules that name them."""
