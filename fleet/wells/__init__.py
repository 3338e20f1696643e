"""Wells, production, people and storage, from BSEE's files onto the platforms."""
