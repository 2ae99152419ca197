"""The `circuit` constraint: the successors all differ, and no path closes early."""
