"""The labs of lesson 03."""

import numpy as np
from matplotlib.axes import Axes

from ...checks import Floats
from ...learning import learn
from ...run import Run
from ...widgets import controls as c
from ...widgets.base import Lab, Numbers
from ...widgets.plots import curves, maps, style
from ...widgets.worlds import named_world
from ...worlds.wings import two_wings
from .study import flattery, quota_fill

REPEATS = 200


class Flattery(Lab[Floats]):
    title = "Marking your own homework"
    controls = (
        c.Slider("n", "samples n", 5, c.steps(1, 200)),
        c.Choice("world", "world", "random", ["random", "two wings"]),
        c.SEED,
    )

    def compute(self) -> Floats:
        return flattery(named_world(self.v.world, 1), self.v.n, c.seeds(self.v.seed, REPEATS))

    def draw(self, same: Axes, fresh: Axes) -> None:
        bins = np.linspace(-1, 1, 42) * abs(self.result).max()
        cases = [
            (same, "the data that chose it", style.OPTIMISTIC),
            (fresh, "fresh data", style.CONSERVATIVE),
        ]
        for (ax, name, colour), errors in zip(cases, self.result, strict=True):
            style.label(ax, f"Scored on {name}", "score − true value", "share of seeds")
            curves.histogram(ax, errors, bins, colour, name)
            curves.upright(ax, 0)

    def numbers(self) -> Numbers:
        same, fresh = self.result.mean(axis=1)
        return {"mean excess, same data": same, "fresh data": fresh}

    def caption(self) -> str:
        same, fresh = (self.result > 0).sum(axis=1)
        return (
            f"With n = {self.v.n}, the chosen policy is overrated in {same} of {REPEATS} seeds by "
            f"the data that chose it, and in {fresh} by fresh data of the same size."
        )


class Retained(Lab[Run]):
    title = "Retained rows"
    controls = (c.K_slider(100, most=2000), c.DELTA, c.CONSTANTS, c.SEED)

    def compute(self) -> Run:
        v = self.v
        return learn(
            two_wings(4), v.K, 5, v.delta, c.SETTINGS[v.constants], v.seed, progress=self.progress
        )

    def draw(self, table: Axes, ranked: Axes) -> None:
        run = self.result
        maps.table(table, run.mdp, "Visits in phase 5", "dot: retained")
        maps.row_counts(table, run.visits[-1], run.K, run.retained[-1])
        visits = np.sort(run.visits[-1][run.visits[-1] > 0])[::-1]
        style.label(ranked, "The same rows, busiest first", "row", "visits", log="y", whole="x")
        colours = [style.VISITS if n >= run.threshold else style.FAINT for n in visits]
        ranked.set_ylim(0.6, 2 * max(run.K, run.threshold))
        curves.bars(ranked, visits, colours, "_visits")
        curves.level(ranked, run.threshold, "threshold")
        style.legend(ranked)

    def numbers(self) -> Numbers:
        run = self.result
        return {
            "δ″": style.scientific(run.confidence.delta2),
            "threshold": run.threshold,
            "retained rows": int(run.retained[-1].sum()),
        }

    def caption(self) -> str:
        visits, kept = self.result.visits[-1], self.result.retained[-1]
        return (
            f"{kept.sum()} of the {(visits > 0).sum()} rows visited in this phase are retained. "
            f"They hold {visits[kept].sum() / visits.sum():.1%} of its visits."
        )


class Quotas(Lab[Floats]):
    title = "Filling the quotas"
    controls = (
        c.Scrubber("passes", "passes", 1, lambda fill: 8, play=True),
        c.K_slider(100, most=500, least=20),
        c.DELTA,
        c.SEED,
    )

    def compute(self) -> Floats:
        v = self.v
        return quota_fill(
            learn(two_wings(4), v.K, 5, v.delta, seed=v.seed, progress=False), REPEATS
        )

    @property
    def failed(self) -> Floats:
        return (self.result < 1).any(axis=2).mean(axis=0)

    def draw(self, one: Axes, many: Axes) -> None:
        style.label(one, "One replay", "retained row", "share of quota filled", whole="x")
        one.set(xlim=(0.3, self.result.shape[2] + 0.7), ylim=(0, 1.05))
        style.label(many, f"{REPEATS} replays: some quota unfilled", "passes", "share of replays")
        curves.bars(many, self.failed, style.ERROR, "failed")
        many.set(ylim=(0, 1.05))
        many.set_xticks(range(1, 9), list("12345678"))

    def overlay(self, one: Axes, many: Axes) -> None:
        fill = self.result[0, self.v.passes - 1]
        curves.bars(
            one, fill, [style.ERROR if x < 1 else style.CONSERVATIVE for x in fill], "filled"
        )
        curves.cursor(many, self.v.passes)

    def numbers(self) -> Numbers:
        return {f"fails with {n}": f"{self.failed[n - 1]:.1%}" for n in (1, 2, 4, 8)}

    def caption(self) -> str:
        fill = self.result[0, self.v.passes - 1]
        return (
            f"After pass {self.v.passes} of this replay, {(fill < 1).sum()} of {len(fill)} quotas "
            "are still short (orange). A replay fails if even one is."
        )
