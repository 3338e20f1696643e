"""Analyses as background jobs: their forms, result pages and REST routes."""
