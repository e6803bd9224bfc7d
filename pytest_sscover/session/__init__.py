"""The glue to pytest: collectors, items, and a plugin for each end of a test's report."""
