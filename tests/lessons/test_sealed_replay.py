"""What the lesson says, checked at its labs' defaults and on further seeds."""

import numpy as np
from claims import after, seeds

from omrl_teach import labs


@seeds
def test_reused_data_flatters_and_fresh_data_does_not(seed):
    same, fresh = (lab := labs.Flattery(seed=seed)).result
    assert same.mean() > 0.3 and abs(fresh.mean()) < 3.5 * fresh.std() / np.sqrt(len(fresh))
    assert after(lab, n=100)[0].mean() < same.mean() / 5


@seeds
def test_retained_rows_rise_with_K_and_fall_with_delta(seed):
    lab = labs.Retained(seed=seed)
    usual = lab.result.retained[-1].sum()
    assert after(lab, delta=1e-12).retained[-1].sum() < usual
    assert after(lab, delta=0.1, K=20).retained[-1].sum() < usual
    assert not after(lab, K=100, constants="paper").retained.any()
    assert 90 < lab.result.threshold < 110 and after(lab, K=1000).retained[-1].any()


@seeds
def test_one_pass_nearly_always_fails_and_eight_nearly_never(seed):
    failed = (lab := labs.Quotas(seed=seed)).failed
    assert failed[0] > 0.95 and failed[0] > failed[1] > failed[3] >= failed[7] and failed[7] < 0.1
    assert 0.3 < (lab.filled[:, 0] < 1).mean() < 0.5
