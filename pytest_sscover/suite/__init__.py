"""Reading of manifests into cases, and of the known failures that are kept beside them."""
