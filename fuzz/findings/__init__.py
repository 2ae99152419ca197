"""What a run found: its summary, its reports, and the findings that it saves."""
