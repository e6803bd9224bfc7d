"""Checking a proof of "unsat", with our own checkers or with the user's."""
