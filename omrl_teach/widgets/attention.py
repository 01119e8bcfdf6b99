"""The hotel's floor plan beside a guest's weight, for the index and lesson 05."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..checks import Floats
from ..learning import learn
from ..run import Run
from ..worlds.wings import HALL, WEST, two_wings
from .base import Lab, Numbers
from .plots import curves, hotel, marks, phases


class Attention(Lab[Run]):
    """Its controls are arguments of `learn`, with M, the reward and the phase."""

    panels = ((1.25, 1, 1),)
    size = (10.4, 3.2)
    touches = ("state",)

    def compute(self) -> Run:
        v = self.v
        given = {name: x for name, x in vars(v).items() if name not in ("M", "reward", "phase")}
        return learn(two_wings(v.M), **given, **self.peek(v.L))

    def pick(self, keys: Mapping[str, Any], panel: int) -> None:
        if "state" in keys:
            keys = {"reward": 1 + hotel.guest_in(two_wings(self.v.M), keys["state"], self.m)}
        super().pick(keys, panel)

    @property
    def m(self) -> int:
        return int(self.v.reward - 1)

    def draw(self, plan: Axes, weights: Axes, third: Axes) -> None:
        hotel.floor_plan(plan, self.result.mdp, "Green: where the robot practises", self.m)
        marks.robot(plan, HALL, hotel.FLOOR)
        phases.weights(weights, self.result, self.m, f"Guest {self.m + 1}'s weight")
        self.draw_third(third)

    def draw_third(self, ax: Axes) -> None:
        phases.worst_error(ax, self.result)

    def overlay(self, plan: Axes, weights: Axes, third: Axes) -> None:
        l = self.v.phase - 1
        hotel.time_spent(plan, self.result.visits[l, 1:].sum(axis=(0, 2)))
        curves.cursor(weights, l + 1)
        curves.cursor(third, np.asarray(third.lines[0].get_xdata())[l])  # a point for each phase

    def numbers(self) -> Numbers:
        run = self.result
        return {
            "episodes used": run.episodes_used,
            f"guest {self.m + 1}'s final weight": run.p[-1, self.m],
            "worst-reward error": run.errors.max(),
        }

    def caption(self) -> str:
        run, l = self.result, self.v.phase - 1
        lives = "lives in the east wing" if self.m else "is alone in the west wing"
        return (
            f"Guest {self.m + 1} (pink) {lives}, and starts with 1/{run.mdp.M} of the robot's "
            f"attention. In phase {l + 1} that share is {run.p[l, self.m]:.0%}, and "
            f"{west_share(run)[l]:.0%} of the practice runs go west."
        )


def west_share(run: Run) -> Floats:
    """The share of each phase's episodes that end in the hotel's west wing, (L,)."""
    return run.visits[:, -1, WEST].sum(axis=(1, 2)) / run.K
