"""Exact checks of floating-point results. Every float counts as the number that it is."""
