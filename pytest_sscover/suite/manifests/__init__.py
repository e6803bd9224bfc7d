"""Reading a manifest: its YAML, its keys and their validation, and the files that it extends."""
