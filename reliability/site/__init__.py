"""A site's waves, wind, current and earthquakes: described by hand, or fitted from a record."""
