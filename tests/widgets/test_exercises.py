import numpy as np
import pytest

from omrl_teach import labs
from omrl_teach.exercises import check, find
from omrl_teach.lessons import EXERCISES
from omrl_teach.widgets.marking import CORRECT, UNSOLVED


@pytest.mark.parametrize("name", EXERCISES)
def test_the_solution_passes_and_each_mistake_is_named(name):
    exercise = find(name)
    assert check(name, exercise.solution).text == f"{name}: {CORRECT}"
    assert len(exercise.mistakes) >= 2
    for message, mistake in exercise.mistakes.items():
        assert check(name, mistake).text == f"{name}: {message}"
    unsolved = check(name, lambda *args: ...)
    assert UNSOLVED in unsolved.text and unsolved.html.count("<details>") == 2


def test_any_answer_is_marked_without_raising_and_stays_text():
    def broken(r, mean, n):
        r += 1  # must not spoil the cases for the next answer
        raise RuntimeError("<img src=x>")

    card = check("backup", broken)
    assert "raised RuntimeError" in card.text and "<img" not in card.html
    for answer in [lambda *args: "text", lambda *args: [1, [2]], lambda: 0, None]:
        assert check("backup", answer).kind == "failed"
    assert "but the answer is [1.4, 2.2, 3.17]" in check("backup", lambda r, mean, n: r).text
    with pytest.raises(ValueError, match="no exercise 'bakup'"):
        check("bakup", broken)


@pytest.mark.parametrize("name", ["bonus", "backup", "update"])
def test_a_students_rule_runs_in_the_real_algorithm(name):
    assert "same as ours" in labs.PlugIn(name, find(name).solution).screen.caption
    lab = labs.PlugIn(name, lambda *args: ...)
    assert "our run alone" in lab.screen.caption and not lab.screen.error
    for mistake in list(lab.functions)[1:]:
        lab.set(rule=mistake)
        ours, theirs = lab.result
        assert not lab.screen.error
        assert not np.array_equal(ours.p, theirs.p) or "negative gaps" in mistake  # those are rare


@pytest.mark.parametrize(
    "rule, words",
    [
        (lambda p, gaps, H: 2 * p, "yours sum to 2.000"),
        (lambda p, gaps, H: p[:2], "returned shape (2,)"),
        (lambda p, gaps, H: p * np.nan, "nan"),
        (lambda p, gaps, H: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_broken_rule_is_explained_on_the_page(rule, words):
    assert words in labs.PlugIn("update", rule).screen.error
