"""Running a case and making its record. Code outside this package goes through `runner.Trial`."""
