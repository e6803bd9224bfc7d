"""The `ssc-literal` engine: the paper's listings on its own matrices, one module per listing.

Each charge is the size of what was just scanned or copied. No step is shared with `ssc`, so that
the equality of their counts is evidence for both. Comments give the listings' line numbers.
"""
