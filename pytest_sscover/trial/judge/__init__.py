"""The judge: it reads formulas, checks models and proofs, and consults the reference."""
