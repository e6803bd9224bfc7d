"""Starting, watching, measuring and killing processes. Nothing here knows of SAT."""
