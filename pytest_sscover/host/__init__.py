"""What runs in a host: the process of one function, family, engine or solver of python-sat.

A host sends only built-in types, so that nothing of a user's can run in the judge.
"""
