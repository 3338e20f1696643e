"""The report on one platform."""
