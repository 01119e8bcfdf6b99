"""Settings for every test, the notebooks' included."""

import gc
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
    """Start with the slow files, so that no worker is left alone with one at the end."""
    slow = (
        "tests/serving/browser",
        "tests/widgets/test_labs",
        "tests/serving",
        "tests/core/test_law",
        "tests/promises",
        "tests/lessons",
        "tests/experiments",
        "notebooks",
        "tests/widgets",
    )
    items.sort(key=lambda item: [*map(item.nodeid.startswith, slow), True].index(True))


def pytest_collection_finish() -> None:
    gc.freeze()  # figures make many cycles, and each sweep for them would visit every import
