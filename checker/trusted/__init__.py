"""The core that a `valid` verdict rests on. docs/trust.md names the rest, and guides a reader."""
