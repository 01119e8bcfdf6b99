"""Helpers for testing what a lesson says."""

import pytest

seeds = pytest.mark.parametrize("seed", range(4))


def after(lab, **values):
    lab.set(**values)
    assert not lab.screen.error and not lab.screen.notice
    return lab.result
