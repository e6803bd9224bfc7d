"""A suite: from a manifest to its cases, and the known failures that are kept beside it.

`manifests` reads the manifest, and `expansion` turns it into cases. The formulas come from files or
from `families`. `solvers` gives each solver its adapter, with the help of `builds` and `twins`.
"""
