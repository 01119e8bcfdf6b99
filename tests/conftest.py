import os

import pytest
import shared_results

SHARING = ("tests/lessons/", "tests/promises/")


@pytest.fixture(scope="session")
def results_folder(tmp_path_factory):
    """It is new for each run of the tests, and the same for all of that run's workers."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "results"
    folder.mkdir(exist_ok=True)
    return folder


@pytest.fixture(autouse=True)
def share_results(request, results_folder):
    """A test that patches anything may change what a lab computes, so it shares nothing."""
    with pytest.MonkeyPatch.context() as patch:
        if request.node.nodeid.startswith(SHARING) and "monkeypatch" not in request.fixturenames:
            patch.setenv(shared_results.FOLDER, str(results_folder))
            shared_results.install(patch.setattr)
        yield
