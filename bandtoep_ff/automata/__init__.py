"""Linear cellular automata: rules in, reversible sizes, evidence, and running."""
