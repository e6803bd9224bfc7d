"""The judge, which reads formulas, runs solvers, and checks their answers."""
