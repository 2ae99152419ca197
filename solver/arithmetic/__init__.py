"""Products, quotients, and the greatest or least of some values."""
