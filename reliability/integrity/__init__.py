"""Rules that turn an inspection history into due dates and a condition score."""
