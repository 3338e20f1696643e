"""How often a platform fails: wave hazard, fragility, and the ready platform model."""
