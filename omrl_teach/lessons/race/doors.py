"""The other half of the title picture: what exploration costs."""

import numpy as np
from matplotlib.axes import Axes

from ...checks import Floats
from ...experiments import doors
from ...experiments.doors import DOORS, IN_CLASS, METHODS
from ...experiments.price import OFF, ON, RANDOM
from ...lab import controls as c
from ...lab.base import Lab, Numbers
from ...plots import curves, style, touch
from ...plots.costs import cost_curve

ENTRANTS = {"printed constants and random actions": (ON, OFF, RANDOM), "everyone": METHODS}


class Doors(Lab[dict[str, Floats]]):
    title = "The price of locked doors"
    controls = (
        c.Slider("doors", "doors", DOORS[-1], DOORS, redo="overlay"),
        c.Choice("entrants", "methods", "everyone", list(ENTRANTS)),
    )
    panels = ((1, 0.3),)
    ghosts = False

    def compute(self) -> dict[str, Floats]:
        return {method: doors.stored()[method] for method in ENTRANTS[self.v.entrants]}

    def median(self, method: str) -> float:
        return float(np.median(self.result[method][:, DOORS.index(self.v.doors)]))

    def draw(self, ax: Axes, key: Axes) -> None:
        goal = f"Episodes to an error of {doors.TARGET} in the vault, M = {doors.M}"
        style.label(ax, goal, "doors", log="y")
        for method, seeds in self.result.items():
            cost_curve(ax, DOORS, seeds, method)
        touch.along(ax, "doors", DOORS)
        ax.set(xlim=(3, 25), xticks=DOORS, ylim=(10, 1e15))
        style.side_legend(key, ax.get_legend_handles_labels()[0])

    def overlay(self, ax: Axes, key: Axes) -> None:
        curves.cursor(ax, self.v.doors)

    def numbers(self) -> Numbers:
        return {method: style.in_words(self.median(method)) for method in self.result}

    def caption(self) -> str:
        ratio = self.median(RANDOM) / self.median(ON)
        times = float(f"{max(ratio, 1 / ratio):.2g}")
        on, off, in_class = (style.short(doors.chosen_K(m)) for m in (ON, OFF, IN_CLASS))
        return (
            f"At {self.v.doors} doors, random actions {'lose to' if ratio > 1 else 'beat'} the "
            f"printed algorithm by {times:,.0f} times. K is {on} with the weights, {off} without, "
            f"and {in_class} with classroom constants. Lines are medians of {doors.SEEDS} seeds, "
            "and bands hold all."
        )
