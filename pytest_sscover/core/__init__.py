"""Plain data, the rules that judge it, and small tools. Any process may import them."""
