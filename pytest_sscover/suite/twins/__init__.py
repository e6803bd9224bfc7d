"""Twins: a solver as it was at a revision of its git repository.

A twin can neither read nor write the working tree. `twins` makes one in these steps:

1. `ownership` says whether the solver's code is in the repository, or why it gets no twin.
2. `builds.copies` finds the kept copy of the revision, or has `checkout` make it.
3. `process.redirect` leads the common routes into that copy, and `isolation` fences the rest.
4. `builds.refusals` reads the twin's output, to tell if the fence has stopped it.
"""
