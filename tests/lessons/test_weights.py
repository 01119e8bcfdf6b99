"""What the lesson says, checked at its labs' defaults and on further seeds."""

import numpy as np
import pytest
from claims import after, seeds

from omrl_teach import labs
from omrl_teach.widgets.attention import west_share


def test_one_update():
    lab = labs.OneUpdate()
    factors = np.exp(np.array([3, 0.5, -1]) / 5)
    assert lab.result[-1] == pytest.approx(factors / factors.sum())
    assert after(lab, gap1=4, gap2=4, gap3=4)[-1] == pytest.approx([1 / 3] * 3)


@seeds
def test_weight_goes_to_the_neglected_guest_and_visits_follow(seed):
    run = (lab := labs.Neglected(seed=seed)).result
    gaps, west = run.v_plus - run.v_minus, west_share(run)
    assert 0.25 < run.p[-1, 0] < 0.55 and gaps[3:8, 0].mean() > 2 * np.median(gaps[3:8, 1:])
    assert west[-10:].mean() > 2 * west[1:4].mean() and abs(west - run.p[:-1, 0])[10:].mean() < 0.06
    assert gaps[-10:, 0].mean() < 0.5
    crowded = after(lab, M=128)
    assert (
        np.argmax(run.p[:, 0] > 0.2)
        < np.argmax(crowded.p[:, 0] > 0.2)
        < 3 * np.argmax(run.p[:, 0] > 0.2)
    )


@pytest.mark.parametrize("seed", range(3))
def test_weights_help_in_the_hotel_and_hardly_in_the_random_world(seed):
    study, overlap = (lab := labs.WeightsOnAndOff(seed=seed)).result
    assert study.ratio > 1.4 and overlap[0] == 0
    study, overlap = after(lab, world="random", K=100, L=20, M=8)
    assert 0.93 < study.ratio < 1.07 and overlap.min() > 0.5


@seeds
def test_the_estimates_close_in_on_the_truth(seed):
    run = labs.Squeeze(seed=seed).result
    assert np.array_equal(run.p, labs.Neglected(seed=seed).result.p)
    gaps = (run.v_plus - run.v_minus)[:, 0]
    assert (run.v_plus[:, 0] > run.v_star[0]).all() and gaps[-10:].mean() < gaps[:3].mean() / 5
    assert (run.v_minus[:, 0] < run.v_true[:, 0]).mean() > 0.8
