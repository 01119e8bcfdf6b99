"""What the lesson says, checked at its steps and on further seeds."""

from math import log

import numpy as np
import pytest
from claims import after, at, seeds, step

import omrl_teach as omrl
from omrl_teach.lessons.theorem import bounds


def test_halving_epsilon_costs_more_than_32_times_the_rewards():
    lab = at("7.1.1")
    usual, more_guests = lab.result.episodes, lab._with(M=1024).episodes
    assert usual == pytest.approx(1e11, rel=0.01) and step(lab, 2).episodes > 1.5 * more_guests
    assert round(lab.result.episodes / usual) == 5 and round(step(lab, 3).episodes / usual) == 11


def test_this_paper_meets_the_lower_bound_until_a_billion_rewards():
    usual, many = at("7.3.1").result, at("7.3.2").result
    assert usual["paper"] == usual["lower bound"] == min(usual.values())
    assert many["paper"] > many["menard"]


def test_table_1_meets_the_lower_bound_until_log_M_is_S():
    def bound(row, log_M, epsilon=0.1):
        return bounds.table_bound(row, 7, 3, 5, log_M, epsilon)

    assert bound("paper", 3) == bound("lower bound", 3) < bound("menard", 3)
    assert bound("paper", 7) == bound("menard", 7)
    assert bound("paper", 9) > bound("menard", 9) == bound("lower bound", 9)
    assert all(bound(row, g) >= bound("lower bound", g) for row in bounds.TABLE_1 for g in (1, 20))
    edges = {row: bounds.burn_in_from(row, 7, 3, 5) for row in bounds.TABLE_1}
    finite = {"jin": 1 / (7 * 5) ** 2, "li": 1 / (7 * 3 * 5) ** 3, "ridel": 1 / (7 * 5)}
    assert {row: e for row, e in edges.items() if np.isfinite(e)} == pytest.approx(finite)


def test_a_power_of_log_M_moves_only_the_two_starred_bounds():
    lab = at("7.3.3")
    table, text = lab.result, after(lab, power=2)
    assert {row for row in table if text[row] != table[row]} == {"li", "ridel"}
    assert text["li"] == pytest.approx(table["li"] * log(32))
    words = " ".join(t.get_text() for t in lab.view.canvas.axes[-1].get_legend().get_texts())
    assert "Li et al.*" in words and "polylog(M)" in words


@seeds
def test_the_promise_is_kept_a_hundred_times_over_and_breaks_near_C_of_six_hundredths(seed):
    plan, worst, errors = (lab := at("7.2.1", seed=seed)).result
    assert plan == omrl.schedule(omrl.two_wings(32), 0.1) and len(worst) == plan.L
    assert errors.max() == pytest.approx(0.001, rel=0.15) and "is kept" in lab.screen.caption
    assert lab.numbers()["at one a second"] == f"{plan.episodes / 31_557_600:,.0f} years"
    assert step(lab, 2)[2].max() < 0.1 < step(lab, 3)[2].max()
    assert "is broken" in lab.screen.caption
