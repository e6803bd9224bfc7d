"""Plain data and small tools that all the rest may import, in any process."""
