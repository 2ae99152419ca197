"""What is solved: the builder, FlatZinc, instance files and generators."""
