"""MiniZinc models: compiling them, and tracing their FlatZinc back to the modeller's terms."""
