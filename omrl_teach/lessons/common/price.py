"""The course's title as a picture, for the index and lesson 05."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...checks import Floats
from ...experiments import price
from ...experiments.price import METHODS, MS, SETUPS
from ...lab import controls as c
from ...lab.base import Lab, Numbers
from ...plots import curves, data, marks, style, touch

LOOKS = dict(
    zip(METHODS, [(style.WEIGHT, "o"), (style.TRUE, "s"), (style.OTHER, "^")], strict=True)
)
UNSTORED = 100  # live runs start from this seed, which no stored run has


class Price(Lab[dict[str, Floats]]):
    title = "The price of M rewards"
    controls = (
        c.WorldChoice("world", "world", next(iter(SETUPS)), list(SETUPS)),
        c.Choice("method", "method", METHODS[0], METHODS, redo="overlay"),
        c.Slider("M", "rewards M", 32, MS, redo="overlay"),
        c.Slider("seed", "seed", 0, c.SEED.values, redo="overlay"),
    )
    panels = ((1.25, 1),)
    size = (10.4, 3.9)
    ghosts = False

    def __init__(self, **values: object) -> None:
        self.live: dict[tuple[Any, ...], float] = {}  # episodes, by the controls' values
        super().__init__(**values)

    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {"Run this point": self.run}

    def run(self) -> None:
        """Measure the chosen point now, on a seed of its own."""
        v = self.v

        def show(episodes: float) -> None:
            self.live[v.world, v.method, v.M, v.seed] = episodes
            self.refresh("draw")

        if self.ready:
            work = partial(price.point, v.world, v.method, v.M, UNSTORED + v.seed, self.progress)
            self.start(work, show, wait=False)

    def state(self) -> dict[str, Any]:
        return super().state() | {"live": [[*key, y] for key, y in self.live.items()]}

    def restore(self, state: dict[str, Any]) -> None:
        saved = state.pop("live", [])
        self.live = {}
        for point in saved if isinstance(saved, list) else []:
            match point:
                case [str(world), str(method), int(M), int(seed), int(y) | float(y)] if (
                    world in SETUPS and method in METHODS and M in MS and seed in c.SEED.values
                ) and 0 < y < 1e300:
                    self.live[world, method, M, seed] = y
        super().restore(state)

    def compute(self) -> dict[str, Floats]:
        return price.stored()[self.v.world]

    def median(self, method: str, M: int) -> float:
        return float(np.median(self.result[method][:, MS.index(M)]))

    def draw(self, near: Axes, far: Axes) -> None:
        goal = f"Episodes until every error is below {SETUPS[self.v.world].target}"
        style.label(near, goal, "rewards M", log="x")
        style.label(far, "The same, with both axes log", "rewards M", log="xy")
        live = [(M, y) for (world, _, M, _), y in self.live.items() if world == self.v.world]
        for ax in (near, far):
            for method, (colour, marker) in LOOKS.items():
                seeds = self.result[method]
                low, high = np.percentile(seeds, [10, 90], axis=0)
                ax.fill_between(MS, low, high, color=colour, alpha=0.2, lw=0)
                data.record(ax, MS, {f"{method}, 10%": low, f"{method}, 90%": high})
                keys = {"method": method}
                curves.line(ax, MS, np.median(seeds, axis=0), colour, method, keys, marker=marker)
            if live:
                look: dict[str, Any] = {"ls": "", "marker": marks.YOUR_RUN, "ms": 20, "zorder": 5}
                x, y = np.transpose(sorted(live))
                curves.line(ax, x, y, style.REWARD, "your runs", mec=style.TRUE, **look)
            touch.along(ax, "M", MS)
            ax.set_xticks(MS[::2])
            ax.set_xlim(1.7, 600)
        near.set_ylim(0, 3 * self.median(METHODS[0], MS[-1]))
        style.legend(near)

    def overlay(self, *axes: Axes) -> None:
        for ax in axes:
            marks.ring(ax, self.v.M, self.median(self.v.method, self.v.M))

    def numbers(self) -> Numbers:
        costs = {m: style.in_words(self.median(m, self.v.M)) for m in METHODS}
        return {"at M": str(self.v.M)} | costs

    def caption(self) -> str:
        v, setup = self.v, SETUPS[self.v.world]
        on, off, apart = (self.median(m, MS[-1]) / self.median(m, MS[0]) for m in METHODS)
        text = (
            f"From 2 rewards to 512, the cost grows {on:.1f} times with the weights, {off:.0f} "
            f"times without, and {apart:.0f} times for separate learners. Lines are medians of "
            f"{setup.seeds} stored seeds with K = {setup.K:,}. Bands, where wide enough to see, "
            "hold the middle 80% of the seeds."
        )
        if (episodes := self.live.get((v.world, v.method, v.M, v.seed))) is None:
            return f"{text} The ring marks {v.method} at M = {v.M}."
        return f"Your run (★) took {style.in_words(episodes)} episodes. {text}"
