"""The judge process, which reads formulas, runs solvers, and checks their answers."""
