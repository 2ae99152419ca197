"""`compare-explanations`: solver configurations side by side, over instances and seeds."""
