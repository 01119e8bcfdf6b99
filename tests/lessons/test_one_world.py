"""What the lesson says, checked at its labs' defaults and on further seeds."""

import numpy as np
import pytest
from claims import after, seeds

import omrl_teach as omrl
from omrl_teach import labs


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
