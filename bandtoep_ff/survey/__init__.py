"""Whole spaces of rules: the census, and the construction of rules with a given period."""
