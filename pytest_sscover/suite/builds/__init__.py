"""Builds and twins: making a solver from its source, as it is now or as it was at a revision.

`workshop` runs each build once, and `conflicts` refuses two builds of one program.

A twin can neither read nor write the working tree. `twins` makes one in these steps:

1. `ownership` says whether the solver's code is in the repository, or why it gets no twin.
2. `copies` finds the kept copy of the revision, or has `checkout` make it.
3. `redirect` leads the common routes into that copy, and `surroundings` fences off all others.
4. `refusals` reads the output of the twin's build and runs, to tell if the fence has stopped it.
"""
