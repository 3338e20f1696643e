"""The reports on a filtered fleet."""
