"""What lessons 07 and 09 say."""

from math import log

import numpy as np
import pytest

import omrl_teach as omrl
from omrl_teach import labs, theory
from omrl_teach.studies import detective, proof
from omrl_teach.values import optimal_Q
from omrl_teach.worlds.hard import HardWorld

seeds = pytest.mark.parametrize("seed", range(4))
WORLDS = [HardWorld(), HardWorld(2, 1 / 24, depth=2, H=12, seed=1), HardWorld(2, A=3, seed=2)]


def test_the_schedule_by_hand():
    root = log(2 * 2 * 2 * log(4) / (0.5 * 0.1))
    plan = theory.schedule(S=2, A=2, H=2, M=4, epsilon=0.5, delta=0.1, C=3)
    assert plan.iota == pytest.approx(root**4) and (plan.K, plan.L) == (15132, 90)
    assert plan.episodes == 9 * plan.K * plan.L
    with pytest.raises(ValueError, match="M must be at least 2"):
        theory.schedule(2, 2, 2, 1, 0.5, 0.1)


def test_halving_epsilon_costs_more_than_32_times_the_rewards():
    lab = labs.Calculator()
    assert lab._with(epsilon=0.05).episodes > 1.5 * lab._with(M=1024).episodes


def test_table_1_meets_the_lower_bound_until_log_M_is_S():
    def bound(row, log_M, epsilon=0.1):
        return theory.table_bound(row, 7, 3, 5, log_M, epsilon)

    assert bound("paper", 3) == bound("lower bound", 3) < bound("menard", 3)
    assert bound("paper", 7) == bound("menard", 7)
    assert bound("paper", 9) > bound("menard", 9) == bound("lower bound", 9)
    assert all(bound(row, g) >= bound("lower bound", g) for row in theory.TABLE_1 for g in (1, 20))
    edges = {row: theory.burn_in_from(row, 7, 3, 5) for row in theory.TABLE_1}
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


def test_the_printed_constants_work_late():
    paper, classroom = labs.Eventually().result
    assert max(paper.errors[-1]) < 0.05 < paper.mean[0]
    assert paper.crossing > 100 * classroom.crossing


@pytest.mark.parametrize("world", WORLDS)
def test_the_closed_form_of_V_star(world):
    v = world.v.reshape(-1, world.v.shape[-1])
    assert not v.sum(axis=1).any() and np.array_equal(v @ v.T, v.shape[1] * np.eye(len(v)))
    assert omrl.optimal_values(world.mdp) == pytest.approx(world.optimal_values())


@pytest.mark.parametrize("world", WORLDS)
def test_missing_the_pair_costs_at_least_a_half(world):
    mdp, barred = world.mdp, np.array(world.mdp.rewards)
    for m, (t, x, *_) in enumerate(world.questions):
        barred[m, world.leaf_step(t), world.leaves + x] = -100
    best_elsewhere = optimal_Q(mdp.P, barred)[:, 0, 0].max(axis=-1)
    assert (omrl.optimal_values(mdp) - best_elsewhere >= 1 / 2).all()


@pytest.mark.parametrize("world", WORLDS)
def test_policies_from_dynamic_programming_decode_exactly(world):
    policies, n = omrl.optimal_policies(world.mdp), world.candidates
    took_a = [
        policy[world.leaf_step(t), world.leaves + x] == a
        for policy, (t, x, a, *_) in zip(policies, world.questions, strict=True)
    ]
    lam = np.reshape(took_a, (*world.hidden.shape, world.A - 1, n, n))
    assert np.array_equal(detective.decode(lam), world.hidden)


@seeds
def test_misleading_policies_decode_within_epsilon_and_not_far_beyond(seed):
    world, answers = (lab := labs.Decoder(seed=seed)).result
    assert answers.worst_error == pytest.approx(world.alpha * world.H / 96)
    assert np.array_equal(detective.decode(answers.lam), world.hidden)
    lab.set(slack=6)
    assert (detective.decode(lab.result[1].lam) != world.hidden).any()


def test_the_detective_needs_a_few_times_one_over_alpha_squared():
    def rate(rolls):
        worlds = [HardWorld(seed=seed) for seed in range(60)]
        guesses = [detective.match(detective.investigate(w, 1, 1, 2 * rolls), w.v) for w in worlds]
        return np.mean(np.argmax(guesses, axis=-1) == [w.hidden[1, 1] for w in worlds])

    assert rate(16) < 0.6 and rate(8 * 256) > 0.9


def test_the_detectives_answer_is_hidden_until_asked_for():
    lab = labs.Detective()
    first, second = lab.result[0].hidden[0, 0] + 1
    lab.set(guess1=first, guess2=second)
    assert "hidden indices were" not in lab.screen.caption
    lab.accuse()
    assert "You got 2 of 2" in lab.screen.caption
    lab.set(seed=1)
    assert "hidden indices were" not in lab.screen.caption


@seeds
def test_success_stays_under_fano_and_costs_log_candidates_over_alpha_squared(seed):
    lab = labs.Fano(seed=seed)
    for n, (episodes, rates) in lab.result.items():
        assert all(r <= theory.fano(K, 1 / 16, 8, n) for K, r in zip(episodes, rates, strict=True))
    few, many = (detective.even_odds(*lab.result[n]) for n in (3, 31))
    assert 1.8 < many / few < 3.2 and 5 < many / theory.fano_episodes(1 / 16, 8, 31) < 15
    lab.set(alpha=1 / 32)
    assert 3.2 < detective.even_odds(*lab.result[31]) / many < 5
