"""An example fleet from the papers, for a site with no platforms yet."""
