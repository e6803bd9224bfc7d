"""Running a case and making its record. Other packages go through `runner.Trial`."""
