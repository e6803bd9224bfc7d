"""Formulas in memory: loaded, shuffled, checked against a model, and given to python-sat."""
