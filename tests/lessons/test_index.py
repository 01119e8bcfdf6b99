"""The title picture, which opens the index and ends lesson 05."""

import json

import numpy as np
import pytest
from claims import seeds

import omrl_teach as omrl
from omrl_teach import labs
from omrl_teach.cli import main
from omrl_teach.experiments import price
from omrl_teach.experiments.price import METHODS, MS, SETUPS
from omrl_teach.lessons.common.attention import SIGNALS, west_share
from omrl_teach.worlds.corners import lift, lounge

HOTEL, LOUNGE = SETUPS
setups = pytest.mark.parametrize("setup", SETUPS)


@setups
def test_one_curve_is_straight_against_log_M_and_the_others_bend_upward(setup):
    on, off, apart = (np.median(price.stored()[setup][method], axis=0) for method in METHODS)
    line = np.polyval(np.polyfit(np.log(MS), on, 1), np.log(MS))
    assert abs(on - line).max() < 0.15 * on[-1] and 1.5 * on[0] < on[-1] < 6 * on[0]
    for costs in (off, apart):
        assert 3 < costs[-1] / costs[-3] < 5 and costs[-1] > 10 * on[-1]


@setups
def test_the_stored_points_are_what_the_code_gives(setup):
    for method, M, seed in zip(METHODS, [8, 4, 2], [1, 2, 3], strict=True):
        stored = price.stored()[setup][method]
        assert stored.shape == (SETUPS[setup].seeds, len(MS))
        assert price.point(setup, method, M, seed, lambda done: None) == stored[seed, MS.index(M)]


@seeds
def test_a_live_point_lands_on_its_curve_and_survives_a_reload(seed):
    lab = labs.Price(M=128, seed=seed)
    before = lab.screen.png
    lab.buttons()["Run this point"]()
    (episodes,) = lab.live.values()
    assert episodes == pytest.approx(lab.median("weights on", 128), rel=0.2)
    assert "Your run" in lab.screen.caption and lab.screen.png != before
    (again := labs.Price()).restore(json.loads(lab.screen.state))
    assert again.screen.png == lab.screen.png


def test_errors_with_no_record_are_those_of_learn():
    run = omrl.learn(lounge(4), 10**4, 9, 0.2, omrl.CLASSROOM, 5, keep_episodes=False)
    rows = list(price.errors(lounge(4), 10**4, 9, 0.2, omrl.CLASSROOM, 5))
    assert rows == pytest.approx(run.errors_by_phase)


def test_the_command_remakes_the_points(tmp_path, monkeypatch):
    monkeypatch.delitem(price.SETUPS, HOTEL)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    main(["experiment", "--part=price", "--workers=1", f"--out={tmp_path}"])
    for method, rows in json.loads((tmp_path / "price.json").read_text())[LOUNGE].items():
        assert rows == price.stored()[LOUNGE][method][:1, :2].tolist()


def test_the_lounge_and_the_lift_are_as_described():
    small, large = lounge(4), lounge(64)
    assert np.array_equal(small.P, large.P) and np.array_equal(small.rewards, large.rewards[:4])
    where = omrl.occupancy(large, omrl.optimal_policies(large)).sum(axis=-1)[:, 1:, 1]
    assert not where[0].any() and (where[1:] == 1).all()
    assert omrl.optimal_values(lift()) == [2] and omrl.policy_values(
        lift(), np.ones((5, 4), int)
    ) == [1]


@seeds
def test_the_practice_leaves_the_wing_and_only_the_weights_bring_it_back(seed):
    runs = [
        omrl.learn(lounge(32), 200, 50, seed=seed, **SIGNALS[s]) for s in ("the gap", "nothing")
    ]
    on, off = map(west_share, runs)
    assert on[:6].min() < 0.12 < on[0] and on[-20:].min() > 0.5 and off[5:].max() < 0.15
    if not seed:
        assert np.array_equal(labs.Overview(world="lounge", K=200, L=50).result.p, runs[0].p)
