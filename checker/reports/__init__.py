"""A verdict for a person to read. All text from a trace goes in as plain text."""
