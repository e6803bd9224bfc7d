"""From a manifest to cases, and the known failures kept beside it."""
