"""Finding failures, making them small, and explaining them."""
