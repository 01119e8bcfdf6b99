"""The printed constants, run live for as long as they need."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithm.settings import PAPER
from ...checks import Floats
from ...experiments import price
from ...experiments.methods import METHODS
from ...experiments.results import Curve, growing
from ...experiments.statistics import crossing
from ...lab import controls as c
from ...lab.base import Lab, Numbers
from ...lab.screen import About
from ...plots import curves, marks, race, style
from ...theory import Schedule, schedule
from ..common.worlds import FAMILIES

FLOOR = 1e-4  # a log axis cannot show 0


def duration(seconds: float) -> str:
    for unit, size in [("years", 365.25 * 86400), ("days", 86400), ("hours", 3600)]:
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds / 60:.0f} minutes"


class Promise(Lab[tuple[Schedule, Floats, Floats]]):
    title = "The theorem, run"
    controls = (
        c.Slider("epsilon", "accuracy ε", 0.1, [0.05, 0.1, 0.2, 0.5, 1]),
        c.DELTA,
        c.M_slider(32),
        c.WorldChoice("world", "world", "two wings", list(FAMILIES)),
        c.Slider("C", "C (unknown)", 1, [0.01, 0.02, 0.03, 0.05, 0.06, 0.07, 0.1, 0.2, 0.5, 1]),
        c.SEED,
    )
    size = (10.4, 3.6)
    cached = 16  # a result is small, and slow to make

    def compute(self) -> tuple[Schedule, Floats, Floats]:
        """The schedule, the worst error after each phase (L,), and the final errors (M,)."""
        v, worst = self.v, list[float]()
        plan = schedule(mdp := FAMILIES[v.world](M=v.M), v.epsilon, v.delta, v.C)
        errors = np.empty(0)

        def so_far() -> tuple[Schedule, Floats, Floats]:
            return plan, np.array(worst), errors

        self.offer(f"none of {plan.L:,} phases", so_far)
        for errors in price.errors(mdp, plan.K, plan.L, v.delta, PAPER, v.seed, self.progress):
            worst.append(errors.max())
            self.offer(f"{len(worst):,} of {plan.L:,} phases", so_far)
        return so_far()

    def draw(self, each: Axes, course: Axes) -> None:
        (plan, worst, errors), epsilon = self.result, self.v.epsilon
        style.label(each, "Every reward's error", "reward m", "true error", log="y", whole="x")
        style.label(course, "The worst, as the run goes on", "episodes used", log="xy")
        m, broken = np.arange(1, len(errors) + 1), errors > epsilon
        dots: dict[str, Any] = {"floor": FLOOR, "ls": "", "marker": "o"}
        for ax in (each, course):
            ax.axhspan(epsilon, 20, color=style.ERROR, alpha=0.12, lw=0)
            curves.level(ax, epsilon, f"{'_' * (ax is each)}the promise, ε = {epsilon:g}")
        curves.line(each, m[~broken], errors[~broken], style.VISITS, "kept", **dots)
        crosses = dots | {"marker": marks.BROKEN, "ms": 10}
        curves.line(each, m[broken], errors[broken], style.ERROR, "broken", **crosses)
        spent = 9.0 * plan.K * np.arange(1, len(worst) + 1)
        curves.line(course, spent, worst, style.ERROR, "_worst error", floor=FLOOR)
        curves.upright(course, plan.episodes, "the run ends", style.OTHER)
        each.set(xlim=(0, self.v.M + 1), ylim=(FLOOR / 2, 20))
        course.set(xlim=(1e4, 3e13), ylim=(FLOOR / 2, 20))
        style.legend(
            each, "lower right" if errors.max(initial=0) > 0.01 else "upper right", ncols=2
        )
        style.legend(course, "lower left")

    def numbers(self) -> Numbers:
        plan, _, errors = self.result
        return {
            "K": plan.K,
            "L": plan.L,
            "episodes": style.in_words(plan.episodes),
            "at one a second": duration(plan.episodes),
            "worst error": About(errors.max(), f"{errors.max():.2g}"),
        }

    def caption(self) -> str:
        errors, v = self.result[2], self.v
        over, room = (errors > v.epsilon).sum(), v.epsilon / errors.max()
        verdict = f"The promise is broken for {over} of {v.M} rewards"
        if not over:
            verdict = f"The promise is kept: ε is ≈ {float(f'{room:.2g}'):,g} times the worst error"
        return (
            f"{verdict}. This is Algorithm 1 with the printed constants, run just now with "
            f"C = {v.C:g}. Smaller errors are drawn at {FLOOR}."
        )


class Eventually(Lab[list[Curve]]):
    title = "The printed constants work, late"
    controls = (
        c.Slider("target", "target error", 0.05, [0.02, 0.05, 0.1, 0.2], redo="draw"),
        c.SEED,
    )
    panels = ((1,),)
    size = (10.4, 3.2)
    POWERS = {"paper": [10, 18, 20, 22, 24, 26, 28], "classroom": [8, 10, 12, 14, 18]}

    def compute(self) -> list[Curve]:
        wanted = []
        for key, powers in self.POWERS.items():
            curve = Curve(
                "live", METHODS[key].title, key, {"ratio": 1000}, "tiny", 2, [self.v.seed]
            )
            wanted += [(curve, 2**power) for power in powers]
        return self.follow(growing(wanted), len(wanted), "runs")

    def draw(self, ax: Axes) -> None:
        title, x = "S = 3, A = 2, H = 3, M = 2", "episodes, replay included"
        style.label(ax, title, x, "worst-reward error", log="xy")
        for curve in self.result:
            colour = race.LOOKS[curve.method][0]
            curves.line(ax, curve.budgets, curve.mean, colour, curve.name, floor=FLOOR, marker="s")
        curves.level(ax, self.v.target, "target", style.ERROR)
        ax.set(xlim=(150, 5e8), ylim=(FLOOR / 2, 2))
        style.legend(ax, "lower left")

    def numbers(self) -> Numbers:
        found: dict[str, float | str] = {}
        for curve in self.result:
            episodes = float(crossing(curve.budgets, curve.mean, self.v.target))
            words = c.budget(episodes, curve.budgets)
            leapt = curve.method == "paper" and words[0].isdigit()
            name = f"episodes to the target, {curve.method}"
            found[name] = About(episodes, words) if leapt else words
        return found

    def caption(self) -> str:
        paper = self.result[0]
        return (
            f"With the printed constants the error is {paper.mean[0]:.2f} at {paper.budgets[0]:,} "
            f"episodes and ≈ {paper.mean[-1]:.3f} at {paper.budgets[-1]:,}. Each point is a run of "
            f"its own, made just now, and each seed has its own world."
        )
