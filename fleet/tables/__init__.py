"""The one reader and writer of tables, and of values as people type them."""
