"""Property tests are quick and repeatable, unless `--hypothesis-profile nightly` is given."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=150,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "nightly",
    settings.get_profile("quick"),
    max_examples=max(int(os.environ.get("NIGHTLY_SECONDS", "3600")) // 2, 2),
    derandomize=False,
    print_blob=True,
)
settings.load_profile("quick")


def public(name):
    folder = Path(__file__).resolve().parents[2] / "shared" / name
    if not folder.is_dir():
        pytest.skip(f"the public {name} are absent")
    return folder


@pytest.fixture
def instances():
    return public("instances")


@pytest.fixture
def proofs():
    return public("proofs")
