"""The glue to pytest. `Bench` lives where items run, and `Ledger` where their reports arrive."""
