"""Settings and fixtures for all tests."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

# The tests start thousands of processes, and in each numpy's idle threads would burn a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Or under tox, a pytest run that a test starts would share the cache of the run that started it.
os.environ.pop("TOX_ENV_DIR", None)

# Seeded, and never judged by the clock.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=200
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _cache_of_our_own(tmp_path_factory):
    """Keep the tests' twins out of the user's cache, and --cache-clear away from it."""
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"
