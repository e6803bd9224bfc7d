"""Files on disk: the results file, merging, older formats, and the guard on outputs."""
