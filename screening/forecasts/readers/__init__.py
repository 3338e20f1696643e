"""Reads the files in which NHC publishes its forecasts: the forecast/advisory text, and the ATCF a-deck."""
