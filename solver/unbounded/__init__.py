"""Whether an answer also holds beyond the range that is assumed for a `var int`."""
