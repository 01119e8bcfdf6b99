"""The map of the course, and the same story as charts."""

from matplotlib.axes import Axes

from ...lab import controls as c
from ...plots import curves, phases, style
from ...scenes.films import one_phase
from ...scenes.scene import Scene
from ..common.attention import SIGNAL, WORLD, Attention, west_share
from ..common.phase_lab import ANY_WORLD, PhaseLab, phase_controls
from ..common.run_lab import SCRUBBERS


class OnePhase(PhaseLab):
    title = "One phase"
    controls = phase_controls(ANY_WORLD, phase=5)
    beats = one_phase.BEATS

    def scene(self, narrow: bool) -> Scene:
        return one_phase.one_phase(self.result, self.l, narrow)


class Overview(Attention):
    title = "A robot learns to serve every guest"
    controls = (c.K_slider(100), c.L_slider(30), c.M_slider(32), c.DELTA, WORLD, SIGNAL, *SCRUBBERS)

    def draw_third(self, ax: Axes) -> None:
        x = phases.label(ax, self.result, "Practice that goes west", "share of episodes")
        curves.line(ax, x, west_share(self.result), style.VISITS, "share that goes west")
        style.steady(ax, (0, 52), (0, 1.02))
