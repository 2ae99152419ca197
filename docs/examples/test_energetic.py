from energetic import energetic

from lcgcheck.fuzz import check_propagator


def test_energetic() -> None:
    check_propagator(energetic)
