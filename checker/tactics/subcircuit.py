"""`subcircuit` is a circuit in which a node may be its own successor."""

from . import circuit

Own = circuit.Own
