"""`arg_min`: as `arg_max`, for the least value."""

from . import arg_max

formula = arg_max.formula
violation = arg_max.violation
Facts = arg_max.Facts
