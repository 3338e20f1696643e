"""Inspections and their findings, from a table with one row for each finding."""
