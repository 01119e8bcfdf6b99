"""The labs of lesson 05."""

import numpy as np
from matplotlib.axes import Axes

from ...checks import Floats
from ...widgets import controls as c
from ...widgets.attention import Attention
from ...widgets.base import Lab, Numbers
from ...widgets.plots import curves, style
from ...widgets.worlds import named_world
from ...worlds.wings import H
from . import study

GAPS = [half / 2 for half in range(-2 * H, 2 * H + 1)]


class OneUpdate(Lab[Floats]):
    title = "One update by hand"
    controls = (
        *(c.Slider(f"gap{m}", f"gap {m}", gap, GAPS) for m, gap in [(1, 3), (2, 0.5), (3, -1)]),
        c.Slider("times", "updates", 1, range(1, 21)),
    )
    panels = ((1, 1, 1),)
    size = (10.4, 3.0)

    @property
    def gaps(self) -> Floats:
        return np.array([self.v.gap1, self.v.gap2, self.v.gap3])

    def compute(self) -> Floats:
        return study.repeated_updates(self.gaps, H, self.v.times)

    def draw(self, gaps: Axes, factors: Axes, weights: Axes) -> None:
        titles = ["Gap v̂⁺ − v̂⁻", f"Factor exp(gap / {H})", "Weight"]
        for ax, title, limits in zip(
            [gaps, factors, weights], titles, [(-H, H), (0, 2.8), (0, 1.2)], strict=True
        ):
            style.label(ax, title, "guest m", whole="x")
            ax.set(xlim=(0.4, 3.6), ylim=limits)
        curves.bars(gaps, self.gaps, style.OPTIMISTIC, "gap")
        curves.level(gaps, 0, ls="-")
        curves.bars(factors, np.exp(self.gaps / H), style.OTHER, "factor")
        curves.level(factors, 1)
        curves.bars(weights, self.result[0], style.FAINT, "before", -0.2, 0.4)
        curves.bars(weights, self.result[-1], style.WEIGHT, "after", 0.2, 0.4)
        style.legend(weights, ncols=2)

    def numbers(self) -> Numbers:
        return {f"p({m + 1})": p for m, p in enumerate(self.result[-1])}

    def caption(self) -> str:
        factors = np.exp(self.gaps / H)
        return (
            "Each weight starts at 1/3 and is multiplied by its factor: "
            f"{', '.join(f'{x:.2f}' for x in factors)}. The first update then divides all three by "
            f"their sum, {factors.mean():.2f}."
        )


class Neglected(Attention):
    title = "The neglected guest"
    controls = (c.K_slider(200), c.L_slider(50), c.M_slider(32), c.SEED, c.PHASE)

    def draw_third(self, ax: Axes) -> None:
        run = self.result
        phases, gaps = np.arange(1, run.L + 1), run.v_plus - run.v_minus
        style.label(ax, "Gaps v̂⁺ − v̂⁻", "phase ℓ", whole="x")
        curves.bundle(ax, phases, gaps[:, 1:], "#BBBBBB", "others")
        curves.line(ax, phases, gaps[:, 0], style.WEIGHT, "m = 1")
        style.legend(ax)


class WeightsOnAndOff(Lab[tuple[study.OnAndOff, Floats]]):
    title = "Weights on and off"
    controls = (
        c.Choice("world", "world", "two wings", ["two wings", "random"]),
        c.K_slider(200, most=500),
        c.L_slider(50),
        c.M_slider(32, most=64),
        c.SEED,
    )
    panels = ((1.3, 1),)

    def compute(self) -> tuple[study.OnAndOff, Floats]:
        v = self.v
        mdp = named_world(v.world, v.M)
        return study.on_and_off(mdp, v.K, v.L, c.seeds(v.seed, 3), self.progress), study.overlap(
            mdp
        )

    def draw(self, errors: Axes, company: Axes) -> None:
        (runs, overlap), spent = self.result, 9 * self.v.K * np.arange(1, self.v.L + 1)
        style.label(
            errors, "Worst-reward error, 3 seeds", "episodes used", "mean and range", log="y"
        )
        curves.band(errors, spent, runs.off, style.OTHER, "uniform", ls="--")
        curves.band(errors, spent, runs.on, style.ERROR, "weighted")
        style.legend(errors)
        style.label(company, "Ground shared with the others", "reward m", "overlap", whole="x")
        curves.bars(company, overlap, style.OCCUPANCY, "overlap")
        company.set(xlim=(0.3, self.v.M + 0.7), ylim=(0, 1))

    def numbers(self) -> Numbers:
        runs = self.result[0]
        return {
            "final error, uniform": runs.off[:, -1].mean(),
            "weighted": runs.on[:, -1].mean(),
            "largest final weight": runs.top_weight,
        }

    def caption(self) -> str:
        runs, overlap = self.result
        return (
            f"With uniform weights the error is {runs.ratio:.2f} times that with the update, on "
            f"the same seeds. The loneliest reward's best policy shares {overlap.min():.0%} of its "
            "occupancy with the others' best policies."
        )
