"""Cases for any solver that reads FlatZinc: how they are made, judged, shrunk and reported."""
