"""Running a case and making its record. Other packages run cases through `runner.Trial`."""
