"""What the lesson says, checked at its labs' defaults and on further seeds."""

import numpy as np
import pytest
from claims import after, seeds

from omrl_teach import labs
from omrl_teach.lessons.whole_algorithm import study as stepping


@seeds
def test_the_step_through_shows_the_recorded_run(seed):
    run, events = labs.StepThrough(seed=seed).result
    for l in range(run.L):
        hopes = [e.state["V"] for e in events if e.line == "plan" and e.l == l]
        assert np.mean(hopes, axis=0) == pytest.approx(run.v_plus[l])
    assert np.array_equal([e for e in events if e.k >= 0][-1].state["lifetime"], run.visits.sum(0))


def test_stepping_goes_both_ways_by_every_unit():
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
        lit = [text.get_text() for text in lab.view.canvas.axes[0].texts if text.get_bbox_patch()]
        assert lit == [stepping.LINES[line]]


def test_the_best_split_is_in_between_and_the_challenge_can_be_met():
    lab = labs.SplitTheBudget()
    for M, L in [(32, 1), (32, 100), (32, 500), (2, 1)]:
        after(lab, M=M, L=L)
    tries = lab.tries
    assert tries[32, 100] < 0.2 < min(tries[32, 1], tries[32, 2], tries[32, 500])
    assert tries[2, 1] < 0.2
