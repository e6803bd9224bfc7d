"""The sentences, tables and plots from which the formats are put together."""
