"""What the lesson says, checked at its labs' defaults and on further seeds."""

import numpy as np
import pytest
from claims import after, seeds

from omrl_teach import labs


@seeds
def test_Q_falls_towards_Q_star_from_above(seed):
    lab = labs.OneRow(seed=seed)
    Q, parts = lab.result.Q, lab.result.parts
    assert Q[0] == 5 and (Q > lab.Q_star).all() and Q[-1] < lab.Q_star + 0.25
    tried = lab.result.batch > 0
    assert Q[tried] == pytest.approx(np.minimum(parts.sum(axis=0), 5)[tried])
    assert parts[1, lab.i] > lab.Q_star - parts[0, 0] + 0.5  # the estimate inherits optimism
    assert after(lab, delta=1e-12).parts[3, 0] > 2 * parts[3, 0]


@seeds
def test_the_four_counts_differ_and_batches_double(seed):
    counts = labs.FourCounts(seed=seed).result
    sizes = np.unique(counts["last batch"])
    assert sizes[sizes > 0].tolist() == [2**i for i in range((sizes > 0).sum())]
    assert counts["lifetime"][-1] > max(counts["this phase"][-1], counts["last batch"][-1]) > 4
    assert (counts["replay"] <= counts["this phase"][49::50]).all()


@seeds
def test_visits_spread_and_all_policies_improve(seed):
    study = (lab := labs.Spreading(seed=seed)).result
    reachable = 3 * (1 + 3 + 5 + 7 + 7)
    assert (study.visits[0] > 0).sum() == 5 and (study.visits[-1] > 0).sum() == reachable
    assert (study.errors[-1] < study.errors[:6].mean(axis=0) / 3).all()
    assert after(lab, played="guest 2 only").errors[-1].max() > max(0.3, study.errors[-1].max())


@pytest.mark.parametrize("seed", range(3))
def test_no_bonus_is_sooner_but_sometimes_stuck_and_the_printed_one_never_starts(seed):
    runs = labs.BreakTheBonus(seed=seed).result
    none, some = (
        np.array([r.errors.max(axis=1) for r in runs[k]]) for k in ("no bonus", "classroom")
    )
    stuck = none[:, -1] > 0.1
    assert 1 <= stuck.sum() < 10 and (some[:, -1] < 0.1).all()
    assert np.median(none[:, 8]) < np.median(some[:, 8])
    assert np.allclose(runs["paper"][0].v_plus, 5)
