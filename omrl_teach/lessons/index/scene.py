"""The scene of the index. It needs NumPy alone, so that it can run in the browser."""

from ...scenes.films import one_phase
from ...scenes.scene import Scene
from ..common.phase_scene import ANY_WORLD, PhaseScene, phase_controls


class OnePhaseScene(PhaseScene):
    title = "One phase"
    controls = phase_controls(ANY_WORLD, phase=5)
    beats = one_phase.BEATS

    def scene(self, narrow: bool) -> Scene:
        return one_phase.one_phase(self.result, self.l, narrow)
