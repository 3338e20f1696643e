"""Priority lists: a ranking that a regulator has frozen, with reasoned overrides."""
