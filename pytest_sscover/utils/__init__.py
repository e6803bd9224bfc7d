"""Small tools that any process may import, and that know nothing of records."""
