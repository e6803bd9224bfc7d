"""Hosts: the Python processes in which a function, a family, an engine or python-sat runs.

A host sends only built-in types, so that nothing of a user's can run in the judge.
"""
