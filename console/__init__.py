"""What the commands share: options, progress, output files, charts and users' code."""
