"""Bayesian calibration of capacity bias from what storms did to platforms (ABS Consulting 2004)."""
