"""Template filters for the storm pages."""
