"""The course's second figure."""

from matplotlib.axes import Axes

from ...lab import controls as c
from ...plots import curves, phases, style
from ..common.attention import SIGNAL, WORLD, Attention, west_share
from ..common.run_lab import SCRUBBERS


class Overview(Attention):
    title = "A robot learns to serve every guest"
    controls = (c.K_slider(100), c.L_slider(30), c.M_slider(32), c.DELTA, WORLD, SIGNAL, *SCRUBBERS)

    def draw_third(self, ax: Axes) -> None:
        x = phases.label(ax, self.result, "Practice that goes west", "share of episodes")
        curves.line(ax, x, west_share(self.result), style.VISITS, "share that goes west")
        style.steady(ax, (0, 52), (0, 1.02))
