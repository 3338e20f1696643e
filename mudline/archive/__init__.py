"""A whole site as one zip file, which restores into either database."""
