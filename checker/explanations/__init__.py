"""`check-explanation`: one explanation, with its constraints typed beside it."""
