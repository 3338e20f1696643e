"""Template tags that show what the public files say."""
