"""`check-rule`: prove an explanation scheme for all values, before any solver runs it."""
