"""The displacement method: first order, second order and buckling. docs/theory.md derives it."""
