"""Hosts: the Python processes in which functions, families, engines and python-sat run.

A host sends only built-in types, so that nothing of a user's can run in the judge.
"""
