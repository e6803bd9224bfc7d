"""Finding failures, and making them small."""
