"""What the lesson says, checked at its labs' defaults and on further seeds."""

from math import log

import numpy as np
import pytest
from claims import after, seeds

import omrl_teach as omrl
from omrl_teach import labs
from omrl_teach.experiments.statistics import crossing
from omrl_teach.lessons.theorem import bounds
from omrl_teach.lessons.theorem import study as proof


def test_halving_epsilon_costs_more_than_32_times_the_rewards():
    lab = labs.Calculator()
    assert lab._with(epsilon=0.05).episodes > 1.5 * lab._with(M=1024).episodes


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


@seeds
def test_the_proofs_three_pictures(seed):
    run = labs.Proof(seed=seed).result
    terms, (log_W, worst) = proof.error_terms(run), proof.potential(run)
    assert sum(terms.values()) == pytest.approx(run.errors)
    assert 0 < abs(terms["initial states"]).max() < 0.02 and (terms["optimism's slack"] < 0).all()
    growth = (run.p[:-1] * np.exp((run.v_plus - run.v_minus) / 5)).sum(axis=1)
    assert log_W == pytest.approx(np.log(growth).cumsum()) and (worst <= log_W + log(16)).all()
    worst, weighted, cost = proof.average_gaps(run)
    assert (worst <= 4 * weighted + cost).all() and worst[-1] > weighted[-1]


@pytest.mark.parametrize("lemma", proof.LEMMAS)
def test_no_lemma_fails_under_the_printed_constants_and_few_under_ours(lemma):
    lab = labs.Lemmas(lemma=lemma)
    left, right = lab.result.T
    assert proof.failures(lab.result) <= (4 if lemma in ("optimism", "replay counts") else 0)
    if lemma in ("optimistic error", "conservative bias"):
        assert (left > 0).all() and (20 * left < right).all()
    lab.set(constants="paper")
    assert not lab.screen.error and proof.failures(lab.result) == 0


def test_with_classroom_constants_optimism_gets_close_and_quotas_can_fail():
    def sides(lemma, K, runs):
        runs = [omrl.learn(omrl.two_wings(4), K, 5, seed=seed) for seed in range(runs)]
        return np.array([proof.LEMMAS[lemma].sides(run) for run in runs])

    short, long = (np.diff(sides("optimism", K, 4)) for K in (100, 500))
    assert 0 < long.min() and long.max() < short.min()
    assert 0 < proof.failures(sides("replay counts", 20, 48)) < 12


@seeds
def test_the_printed_constants_work_late(seed):
    paper, classroom = labs.Eventually(seed=seed).result
    assert paper.mean[-1] < 0.05 < paper.mean[0] == pytest.approx(paper.mean[1], rel=0.25)
    assert paper.mean[1] > 5 * paper.mean[-1]
    late, soon = (crossing(curve.budgets, curve.mean, 0.05) for curve in (paper, classroom))
    assert late > 2000 * soon


@pytest.mark.parametrize("seed", range(3))
def test_the_promise_is_kept_a_hundred_times_over_and_breaks_near_C_of_six_hundredths(seed):
    plan, worst, errors = (lab := labs.Promise(seed=seed)).result
    assert plan == omrl.schedule(omrl.two_wings(32), 0.1) and len(worst) == plan.L
    assert errors.max() == pytest.approx(0.001, rel=0.15) and "is kept" in lab.screen.caption
    assert lab.numbers()["at one a second"] == f"{plan.episodes / 31_557_600:,.0f} years"
    assert after(lab, C=0.07)[2].max() < 0.1 < after(lab, C=0.05)[2].max()
    assert "is broken" in lab.screen.caption
