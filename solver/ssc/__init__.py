"""The `ssc` engine: the paper's moves on occurrence lists, charged what they cost on matrices."""
