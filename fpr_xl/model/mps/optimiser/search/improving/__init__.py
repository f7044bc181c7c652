"""Fix-and-optimise, on one core or two."""
