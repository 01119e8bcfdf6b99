"""What lessons 01–06 say, checked on their labs' defaults and on further seeds."""

import numpy as np
import pytest

import omrl_teach as omrl
from omrl_teach import labs
from omrl_teach.exercises import EXERCISES
from omrl_teach.studies import stepping, weighting
from omrl_teach.values import optimal_Q

seeds = pytest.mark.parametrize("seed", range(4))


def after(lab, **values):
    lab.set(**values)
    assert not lab.screen.error and not lab.screen.notice
    return lab.result


@seeds
def test_01_west_and_east_policies_never_meet_after_the_first_step(seed):
    mdp = omrl.two_wings(8, seed)
    d = omrl.occupancy(mdp, omrl.optimal_policies(mdp)).sum(axis=-1)
    assert not (d[0, 1:] * d[1:, 1:]).any() and len(np.unique(d.round(6), axis=0)) > 2


def test_01_induction_shows_the_sum_that_the_student_is_asked_to_check():
    assert labs.Induction().numbers()["Q*(west)"] == pytest.approx(0.4 + 0.7 * 1 + 0.3 * 0.4)


def test_01_a_mean_hides_the_abandoned_guest():
    numbers = labs.OneForAll().numbers()
    assert numbers["worst-reward error"] > 5 * numbers["mean error"]


@seeds
def test_01_separate_learners_cost_about_M_times_as_much(seed):
    shared, separate = (lab := labs.SharedModel(seed=seed)).result.needed()
    assert 8 < separate / shared < 50
    few_shared, few_separate = after(lab, M=4).needed()
    assert separate > 3 * few_separate and shared < 2 * few_shared


@seeds
def test_02_Q_falls_towards_Q_star_from_above(seed):
    lab = labs.OneRow(seed=seed)
    Q, parts = lab.result.Q, lab.result.parts
    assert Q[0] == 5 and (Q > lab.Q_star).all() and Q[-1] < lab.Q_star + 0.25
    tried = lab.result.batch > 0
    assert Q[tried] == pytest.approx(np.minimum(parts.sum(axis=0), 5)[tried])
    assert parts[1, lab.i] > lab.Q_star - parts[0, 0] + 0.5  # the estimate inherits optimism
    assert after(lab, delta=1e-12).parts[3, 0] > 2 * parts[3, 0]


@seeds
def test_02_the_four_counts_differ_and_batches_double(seed):
    counts = labs.FourCounts(seed=seed).result
    sizes = np.unique(counts["last batch"])
    assert sizes[sizes > 0].tolist() == [2**i for i in range((sizes > 0).sum())]
    assert counts["lifetime"][-1] > max(counts["this phase"][-1], counts["last batch"][-1]) > 4
    assert (counts["replay"] <= counts["this phase"][49::50]).all()


@seeds
def test_02_visits_spread_and_all_policies_improve(seed):
    study = (lab := labs.Spreading(seed=seed)).result
    reachable = 3 * (1 + 3 + 5 + 7 + 7)
    assert (study.visits[0] > 0).sum() == 5 and (study.visits[-1] > 0).sum() == reachable
    assert (study.errors[-1] < study.errors[:6].mean(axis=0) / 3).all()
    assert after(lab, played="guest 2 only").errors[-1].max() > max(0.3, study.errors[-1].max())


@pytest.mark.parametrize("seed", range(3))
def test_02_no_bonus_is_sooner_but_sometimes_stuck_and_the_printed_one_never_starts(seed):
    runs = labs.BreakTheBonus(seed=seed).result
    none, some = (
        np.array([r.errors.max(axis=1) for r in runs[k]]) for k in ("no bonus", "classroom")
    )
    stuck = none[:, -1] > 0.1
    assert 1 <= stuck.sum() < 10 and (some[:, -1] < 0.1).all()
    assert np.median(none[:, 8]) < np.median(some[:, 8])
    assert np.allclose(runs["paper"][0].v_plus, 5)


@seeds
def test_03_reused_data_flatters_and_fresh_data_does_not(seed):
    same, fresh = (lab := labs.Flattery(seed=seed)).result
    assert same.mean() > 0.3 and abs(fresh.mean()) < 3.5 * fresh.std() / np.sqrt(len(fresh))
    assert after(lab, n=100)[0].mean() < same.mean() / 5


@seeds
def test_03_retained_rows_rise_with_K_and_fall_with_delta(seed):
    lab = labs.Retained(seed=seed)
    usual = lab.result.retained[-1].sum()
    assert after(lab, delta=1e-12).retained[-1].sum() < usual
    assert after(lab, delta=0.1, K=20).retained[-1].sum() < usual
    assert not after(lab, K=100, constants="paper").retained.any()
    assert 90 < lab.result.threshold < 110 and after(lab, K=1000).retained[-1].any()


@seeds
def test_03_one_pass_nearly_always_fails_and_eight_nearly_never(seed):
    failed = (lab := labs.Quotas(seed=seed)).failed
    assert failed[0] > 0.95 and failed[0] > failed[1] > failed[3] >= failed[7] and failed[7] < 0.1
    assert 0.3 < (lab.result[:, 0] < 1).mean() < 0.5


@pytest.mark.parametrize("n", [1, 5, 100])
def test_04_the_shrink_compounds_and_restores_the_moment(n):
    row, (true, shrunk) = labs.Shrink(n=n).result
    assert row.moment(row.shrunk) < 1 < row.moment(row.plain)
    assert (n / (n + 1)) ** 4 <= shrunk[0] / true[0] < n / (n + 1)
    assert true[0] == pytest.approx(omrl.optimal_values(omrl.two_wings(1))[0])


@seeds
def test_04_the_estimate_is_sometimes_high_yet_its_moment_is_at_most_1(seed):
    plain, shrunk, penalty = labs.Evaluators(seed=seed).result
    assert 0.35 < (plain > 0).mean() < 0.65 and 0.02 < (shrunk > 0).mean() < 0.3
    assert np.exp(shrunk / 5).mean() <= 1 and penalty.max() < -2


@seeds
def test_04_the_bias_falls_like_one_over_K(seed):
    bias = labs.Bias(seed=seed).result
    assert (np.diff(bias) < 0).all() and 6 < bias[1] / bias[4] < 18


def test_05_one_update():
    lab = labs.OneUpdate()
    factors = np.exp(np.array([3, 0.5, -1]) / 5)
    assert lab.result[-1] == pytest.approx(factors / factors.sum())
    assert after(lab, gap1=4, gap2=4, gap3=4)[-1] == pytest.approx([1 / 3] * 3)


@seeds
def test_05_weight_goes_to_the_neglected_guest_and_visits_follow(seed):
    run = (lab := labs.Neglected(seed=seed)).result
    gaps, west = run.v_plus - run.v_minus, weighting.west_share(run)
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
def test_05_weights_help_in_the_hotel_and_hardly_in_the_random_world(seed):
    study, overlap = (lab := labs.WeightsOnAndOff(seed=seed)).result
    assert study.ratio > 1.4 and overlap[0] == 0
    study, overlap = after(lab, world="random", K=100, L=20, M=8)
    assert 0.93 < study.ratio < 1.07 and overlap.min() > 0.5


@seeds
def test_plugged_in_mistakes_do_what_the_lessons_say(seed):
    def plugged(name):
        return labs.PlugIn(name, next(iter(EXERCISES[name].mistakes.values())), seed=seed).result

    ours, unshrunk = plugged("backup")
    assert unshrunk.errors.max() < 1.5 * ours.errors.max()
    ours, flipped = plugged("update")
    assert flipped.p[-1, 0] < 1 / 32 < ours.p[-1, 0] and flipped.errors[0] > ours.errors[0]


@seeds
def test_06_the_step_through_shows_the_recorded_run(seed):
    run, events = labs.StepThrough(seed=seed).result
    for l in range(run.L):
        hopes = [e.state["V"] for e in events if e.line == "plan" and e.l == l]
        assert np.mean(hopes, axis=0) == pytest.approx(run.v_plus[l])
    assert np.array_equal([e for e in events if e.k >= 0][-1].state["lifetime"], run.visits.sum(0))


def test_06_stepping_goes_both_ways_by_every_unit():
    lab = labs.StepThrough()
    walk = [
        ("Back phase", "start", 0, -1),
        ("Next line", "plan", 0, 0),
        ("Next line", "draw", 0, 0),
        ("Next episode", "plan", 0, 1),
        ("Next stage", "retain", 0, -1),
        ("Next stage", "v_minus", 0, -1),
        ("Next phase", "plan", 1, 0),
        ("Back stage", "update", 0, -1),
        ("Back phase", "plan", 0, 0),
    ]
    for button, *place in walk:
        lab.buttons()[button]()
        assert [lab.event.line, lab.event.l, lab.event.k] == place
    events = lab.result[1]
    for line in set(stepping.LINES) - {"phases", "episodes"}:
        after(lab, step=1 + [e.line for e in events].index(line))
        lit = [text.get_text() for text in lab.canvas.axes[0].texts if text.get_bbox_patch()]
        assert lit == [stepping.LINES[line]]


def test_06_the_best_split_is_in_between_and_the_challenge_can_be_met():
    lab = labs.SplitTheBudget()
    for M, L in [(32, 1), (32, 100), (32, 500), (2, 1)]:
        after(lab, M=M, L=L)
    tries = lab.tries
    assert tries[32, 100] < 0.2 < min(tries[32, 1], tries[32, 2], tries[32, 500])
    assert tries[2, 1] < 0.2


def test_10_a_goal_six_moves_away_is_worth_nothing_until_H_is_7():
    lab = labs.MapEditor()
    lab.buttons()["Far corner"]()
    assert lab.result.v_star[5] == 0 and after(lab, H=8).v_star[5] > 0
    assert (
        optimal_Q(lab.result.mdp.P[:7], lab.result.mdp.rewards[:, :7])[5, 0].max(-1)
        @ lab.result.mdp.mu
        > 0
    )


def test_10_the_added_reward_sets_frozen_lakes_error():
    run = labs.GymWorld().result
    assert run.errors[1] > run.v_star[0]


@seeds
def test_10_a_longer_horizon_leaves_a_larger_error(seed):
    lab = labs.MapEditor(seed=seed)
    assert 1.5 * lab.result.errors.max() < after(lab, H=8).errors.max()
