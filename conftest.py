"""Settings for every test, the notebooks' included."""

import os

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the test workers already share the cores
settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")


def pytest_collectstart(collector: object) -> None:
    """nbval compares a lab's words. Its picture and its widget's id differ between machines."""
    getattr(collector, "sanitize_patterns", {})[r'(?s)<style id="still.*?</style>|base64,[^"]*'] = (
        ""
    )


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Start with the slow tests of servers and browsers, so that no worker is left with them."""
    items.sort(key=lambda item: not item.nodeid.startswith("tests/serving"))
