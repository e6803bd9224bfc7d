description: Degenerate and tiny formulas, on every engine
# No c here: at this size the count is above N^3, so the derived default applies.
extends: every-engine.yaml
files: "edge-cases/*.cnf"
