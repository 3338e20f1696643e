"""A list of platforms: BSEE’s, the Norwegian Offshore Directorate’s, an export, or a user’s own."""
