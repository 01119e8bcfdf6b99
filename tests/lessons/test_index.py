"""What the index says of its scene, on several seeds."""

import numpy as np
from claims import after, at, seeds, step

from omrl_teach.lessons.weights.attention import west_share


@seeds
def test_the_map_finds_guest_1_and_among_128_takes_only_a_few_more_phases(seed):
    run, l = (lab := at("map.guest-1", seed=seed)).result, lab.l
    gaps, west = run.v_plus - run.v_minus, west_share(run)
    assert np.flatnonzero(run.mdp.rewards[:, :, :3].any(axis=(1, 2, 3))).tolist() == [0]
    assert gaps[l].argmax() == 0 and gaps[l, 0] > 3 and gaps[-1, 0] < 1
    assert run.p[l, 0] < run.p[l + 1, 0] < 0.25 and run.p[-2, 0] > 0.35
    assert west[-10:].mean() > 1.5 * west[l]
    crowd = step(lab, 3)
    assert crowd.mdp.M == 16 * run.mdp.M and crowd.p[0, 0] < 0.01 and crowd.p[-2, 0] > 0.35
    few, many = ((each.p[:, 0] > 0.25).argmax() + 1 for each in (run, crowd))
    assert abs(few - 8) <= 1 and abs(many - 12) <= 1
    assert lab.numbers()["guest 1's weight passes ¼ in"] == f"phase {many}"
    assert crowd.errors.max() > 1.5 * run.errors.max() and "longer climb" in lab.screen.caption
    assert 2 <= many - few <= 7 and (crowd.v_plus - crowd.v_minus)[-1, 0] < 1


@seeds
def test_with_ten_episodes_a_phase_most_cups_go(seed):
    usual = (lab := at("map.try", seed=seed)).result.retained[lab.l].sum()
    run = after(lab, K=10)
    assert run.retained[lab.l].sum() < min(usual, (run.visits[lab.l] > 0).sum()) / 2
