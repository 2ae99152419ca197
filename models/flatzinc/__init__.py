"""FlatZinc files: their syntax, what each builtin says in our records, and their output."""
