"""Merging two records of one platform, or of one organization."""
