"""Checking a proof of "unsat", with the built-in checkers of DRAT and LRAT or with the user's.

The harness calls only `checking.check_proof`.
"""
