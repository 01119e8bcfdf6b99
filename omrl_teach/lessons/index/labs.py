"""The map of the course."""

from ...scenes.films import one_phase
from ...scenes.scene import Scene
from ..common.phase_lab import ANY_WORLD, PhaseLab, phase_controls


class OnePhase(PhaseLab):
    title = "One phase"
    controls = phase_controls(ANY_WORLD, phase=5)
    beats = one_phase.BEATS

    def scene(self, narrow: bool) -> Scene:
        return one_phase.one_phase(self.result, self.l, narrow)
