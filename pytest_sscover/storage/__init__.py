"""Files on disk: results, their merging and older formats, and a guard against overwriting."""
