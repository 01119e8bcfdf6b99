"""The map of the course."""

from ...lab.scenic import SceneLab
from ...scenes.watching import WatchedRun
from .scene import OnePhaseScene


class OnePhase(OnePhaseScene, SceneLab[WatchedRun]):
    """scene.py defines it."""
