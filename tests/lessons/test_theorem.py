"""What the lesson says, checked at its labs' defaults and on further seeds."""

from math import log

import numpy as np
import pytest
from claims import after, seeds

import omrl_teach as omrl
from omrl_teach import labs
from omrl_teach.experiments.statistics import crossing
from omrl_teach.lessons.common.replays import replay_errors
from omrl_teach.lessons.theorem import bounds, sides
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


def test_a_power_of_log_M_moves_only_the_two_starred_bounds():
    lab = labs.Bounds()
    table, text = lab.result, after(lab, power=2)
    assert {row for row in table if text[row] != table[row]} == {"li", "ridel"}
    assert text["li"] == pytest.approx(table["li"] * log(32))
    words = " ".join(t.get_text() for t in lab.view.canvas.axes[-1].get_legend().get_texts())
    assert "Li et al.*" in words and "polylog(M)" in words


@seeds
def test_log_M_comes_in_through_optimism_and_through_the_weights(seed):
    lab = labs.TwoSources(seed=seed)
    few, many = lab.result, after(lab, M=512)
    assert (
        few["bound"][0, 1] > 3 * few["bound"][1, 1] and few["run"][1, 1] > 3 * few["run"][0, 1] > 0
    )
    assert few["run"][:, 1] == pytest.approx([0.010, 0.070], abs=0.004)
    assert few["bound"][1, 1] == pytest.approx(5 * log(32) / 200)
    assert all((many[where][:, 1] > 1.5 * few[where][:, 1]).all() for where in few)


VACUOUS = {"optimistic error": 323.3, "… summed over phases": 39.24, "conservative bias": 1202}


@pytest.mark.parametrize("lemma", sides.LEMMAS)
def test_a_vacuous_check_is_never_called_a_pass(lemma):
    lab = labs.Lemmas(lemma=lemma)
    if lemma in VACUOUS:
        assert lab.result[0].right == pytest.approx(VACUOUS[lemma], rel=1e-3)
        assert lab.numbers()["verdict"] == "vacuous" and "cannot pass" in lab.screen.caption
    else:
        assert not any(run.vacuous for run in lab.result)
        assert sum(run.fails for run in lab.result) <= (0 if "moment" in lemma else 4)
    after(lab, constants="paper")
    assert "Vacuous" in lab.screen.caption and "holds" not in lab.screen.caption


def test_with_classroom_constants_optimism_gets_close_and_quotas_can_fail():
    def runs(K, count):
        return [omrl.learn(omrl.two_wings(4), K, 5, seed=seed) for seed in range(count)]

    short, long = ([b - a for a, b, *_ in map(sides.optimism, runs(K, 4))] for K in (100, 500))
    assert 0 < min(long) and max(long) < min(short)
    assert 0 < sum(sides.quotas(run).fails for run in runs(20, 48)) < 12


def test_the_exact_bias_is_the_mean_over_real_replays():
    run = omrl.learn(omrl.two_wings(4), 200, 5)
    sampled = -replay_errors(run, 200).mean(axis=0) @ run.p[-2]
    assert sides.bias(run).left == pytest.approx(sampled, rel=0.04)


@seeds
def test_where_the_bounds_bite_they_hold_at_the_predicted_rates(seed):
    found = labs.Rates(seed=seed).result
    for points, biting in [(found.surplus, 2), (found.bias, 3), (found.sums, 393)]:
        assert sides.verdict(points) == f"holds in {biting} of {biting}"
        assert all(20 * point.left < point.right for point in points if not point.vacuous)
    assert sides.slopes(found.surplus)[0] == pytest.approx(-0.5, abs=0.07)
    assert sides.slopes(found.bias) == pytest.approx((-1, -1), abs=0.05)
    assert max(point.left for point in found.sums) < 0.5
    assert found.sums[-1].left == pytest.approx(-0.1, abs=0.3)


@seeds
@pytest.mark.parametrize(
    "fault, lemma", [*zip(list(sides.FAULTS)[1:], ["surplus", "bias", "sums"], strict=True)]
)
def test_each_planted_fault_is_caught(seed, fault, lemma, monkeypatch):
    if lemma == "sums":  # each run stands alone, so cut short those of the other lemmas
        monkeypatch.setattr(sides, "KS", [100, 1000])
    else:
        monkeypatch.setattr(sides, "KS", sides.KS[-2:])
        monkeypatch.setattr(sides, "LONG", (100, 10))
    lab = labs.Rates(fault=fault, seed=seed)
    assert "fails" in sides.verdict(getattr(lab.result, lemma)) and "fails" in lab.screen.caption


@seeds
def test_the_printed_constants_work_late(seed):
    paper, classroom = labs.Eventually(seed=seed).result
    assert paper.mean[-1] < 0.05 < paper.mean[0] == pytest.approx(paper.mean[1], rel=0.25)
    assert paper.mean[1] > 5 * paper.mean[-1]
    late, soon = (crossing(curve.budgets, curve.mean, 0.05) for curve in (paper, classroom))
    assert late > 2000 * soon


@seeds
def test_the_promise_is_kept_a_hundred_times_over_and_breaks_near_C_of_six_hundredths(seed):
    plan, worst, errors = (lab := labs.Promise(seed=seed)).result
    assert plan == omrl.schedule(omrl.two_wings(32), 0.1) and len(worst) == plan.L
    assert errors.max() == pytest.approx(0.001, rel=0.15) and "is kept" in lab.screen.caption
    assert lab.numbers()["at one a second"] == f"{plan.episodes / 31_557_600:,.0f} years"
    assert after(lab, C=0.07)[2].max() < 0.1 < after(lab, C=0.05)[2].max()
    assert "is broken" in lab.screen.caption
