"""The sentences, tables and plots from which each format of report is put together."""
