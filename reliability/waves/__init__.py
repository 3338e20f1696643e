"""A spectral wave model, from a storm's track and the seabed to the footprint of its highest waves."""
