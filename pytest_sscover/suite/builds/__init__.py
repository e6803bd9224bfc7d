"""Builds: making a solver from its source.

`builder` runs each build once, and `conflicts` refuses two builds of one program. `copies` keeps
the folders in which twins are built, and `refusals` tells whether a fence has stopped a process.
"""
