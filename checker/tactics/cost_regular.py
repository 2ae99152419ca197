"""`cost_regular` is `regular` with costs other than 0."""

from . import regular

Own = regular.Own
