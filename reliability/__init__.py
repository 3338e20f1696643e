"""The engineering: typed inputs, pure functions and typed results. No Django, files or database."""
