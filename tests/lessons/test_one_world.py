"""What the lesson says, checked at its labs' defaults and on further seeds."""

import json

import numpy as np
import pytest
from claims import after, seeds
from pictures import click

import omrl_teach as omrl
from omrl_teach import labs
from omrl_teach.simulator import empirical_kernel


@seeds
def test_west_and_east_policies_never_meet_after_the_first_step(seed):
    mdp = omrl.two_wings(8, seed)
    d = omrl.occupancy(mdp, omrl.optimal_policies(mdp)).sum(axis=-1)
    assert not (d[0, 1:] * d[1:, 1:]).any() and len(np.unique(d.round(6), axis=0)) > 2


def test_induction_shows_the_sum_that_the_student_is_asked_to_check():
    assert labs.Induction().numbers()["Q*(west)"] == pytest.approx(0.4 + 0.7 * 1 + 0.3 * 0.4)


def test_a_mean_hides_the_abandoned_guest():
    numbers = labs.OneForAll().numbers()
    assert numbers["worst-reward error"] > 5 * numbers["mean error"]


@seeds
def test_separate_learners_cost_about_M_times_as_much(seed):
    shared, separate = (lab := labs.SharedModel(seed=seed)).result.needed()
    assert 8 < separate / shared < 50
    few_shared, few_separate = after(lab, M=4).needed()
    assert separate > 3 * few_separate and shared < 2 * few_shared


@seeds
def test_driving_fills_the_model_in_and_many_tries_make_it_good(seed):
    lab = labs.Drive(seed=seed)
    assert not lab.result.counts.any()
    click(lab, 0, "guest 1")
    assert lab.result.room == 2 and lab.numbers()["lines tried"] == "1 of 21"
    click(lab, 2, "W1, go west")
    errors = []
    for presses in (1, 20):
        for _ in range(presses):
            lab.buttons()["50 random evenings"]()
        counts = lab.result.counts
        assert counts.sum() % 250 == 0 and counts.any(axis=-1).sum() >= 19
        errors.append(abs(empirical_kernel(counts) - omrl.two_wings(1).P[0]).mean())
    assert errors[1] < 0.02 and errors[1] < errors[0] / 2
    assert lab.view.canvas.axes[1].get_title("left").startswith("W1, go west")
    (again := labs.Drive()).restore(json.loads(lab.screen.state))
    assert again.screen.png == lab.screen.png
