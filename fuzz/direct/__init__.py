"""A user's propagator, called on drawn domains with no solver around it."""
