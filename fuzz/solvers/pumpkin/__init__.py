"""Pumpkin under the fuzzer, through the package pumpkin-solver."""
