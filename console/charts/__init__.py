"""Gantt charts, for a terminal and as SVG."""
