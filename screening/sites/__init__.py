"""Site conditions: the waves, wind, current and ground motion that several platforms share."""
