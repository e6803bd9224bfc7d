"""The sentences and tables from which each format of report is put together."""
