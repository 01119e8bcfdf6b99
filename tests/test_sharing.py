"""The tests' own shortcut must not change what they see."""

import pytest
import shared_results

from omrl_teach import labs


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(shared_results.FOLDER, str(tmp_path))
    shared_results.install(monkeypatch.setattr)
    return tmp_path


def test_a_result_is_computed_once_for_its_controls_and_draws_the_same(folder, monkeypatch):
    first, other = (labs.Neglected(K=10, L=5, seed=seed) for seed in (0, 1))
    monkeypatch.setattr(labs.Neglected, "peek", None)  # which computing would call
    again = labs.Neglected(K=10, L=5, seed=0)
    assert again.screen.png == first.screen.png != other.screen.png
    assert labs.Neglected(K=10, L=5, seed=2).screen.error


@pytest.mark.parametrize("name", ["Playground", "Drive", "OneRow"])
def test_a_lab_that_keeps_more_than_its_result_shares_nothing(name, folder):
    assert getattr(labs, name)().ready and not list(folder.iterdir())
