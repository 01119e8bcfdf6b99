"""The hotel's floor plan beside the lonely guest's weight, for the index and lesson 05."""

import numpy as np
from matplotlib.axes import Axes

from ..checks import Floats
from ..learning import learn
from ..run import Run
from ..worlds.wings import WEST, two_wings
from .base import Lab, Numbers
from .plots import curves, hotel, style


class Attention(Lab[Run]):
    """Its controls are arguments of `learn`, with M and the phase."""

    panels = ((1.25, 1, 1),)
    size = (10.4, 3.2)

    def compute(self) -> Run:
        given = {name: value for name, value in vars(self.v).items() if name not in ("M", "phase")}
        return learn(two_wings(self.v.M), **given, progress=self.progress)

    def draw(self, plan: Axes, weights: Axes, third: Axes) -> None:
        hotel.floor_plan(plan, self.result.mdp, "Green: where the robot practises")
        curves.weights(weights, self.result, 0, "Attention to ★")
        style.headroom(weights, 0.3, bottom=0)
        style.legend(weights, "upper left", ncols=2)
        self.draw_third(third)

    def draw_third(self, ax: Axes) -> None:
        curves.worst_error(ax, self.result)
        ax.set_ylim(bottom=0)

    def overlay(self, plan: Axes, weights: Axes, third: Axes) -> None:
        l = self.v.phase - 1
        hotel.time_spent(plan, self.result.visits[l, 1:].sum(axis=(0, 2)))
        curves.cursor(weights, l + 1)
        curves.cursor(third, np.asarray(third.lines[0].get_xdata())[l])  # a point for each phase

    def numbers(self) -> Numbers:
        run = self.result
        return {
            "episodes used": run.episodes_used,
            "guest 1's final weight": run.p[-1, 0],
            "worst-reward error": run.errors.max(),
        }

    def caption(self) -> str:
        run, l = self.result, self.v.phase - 1
        return (
            f"Guest 1 (★) is alone in the west wing, and starts with 1/{run.mdp.M} of the robot's "
            f"attention. In phase {l + 1} that share is {run.p[l, 0]:.0%}, and "
            f"{west_share(run)[l]:.0%} of the practice runs go west."
        )


def west_share(run: Run) -> Floats:
    """The share of each phase's episodes that end in the hotel's west wing, (L,)."""
    return run.visits[:, -1, WEST].sum(axis=(1, 2)) / run.K
