"""A run of the fuzzer: its rounds, and the processes that they run in."""
