"""A lab that shows one run: a reward's policy and occupancy, the weights and the error."""

from matplotlib.axes import Axes

from ..checks import fits
from ..mdp import MDP
from ..run import Run
from . import controls as c
from .base import Lab
from .plots import curves, maps, style
from .runs import Snapshot, snapshot

SCRUBBERS = (c.reward_scrubber(lambda run: run.mdp.M), c.PHASE)
MAX_RECORD = 12_000_000  # replay counts, so that a page fits in Binder's memory


def check_memory(mdp: MDP, L: int) -> None:
    fits("On this page, phases × steps × states² × actions", L * mdp.P.size, MAX_RECORD)


class RunLab(Lab[Run]):
    """Its controls include SCRUBBERS, which choose a reward m and a phase l."""

    @property
    def chosen(self) -> tuple[Run, int, int]:
        return self.result, self.v.reward - 1, self.v.phase - 1

    def draw_run(self, policy: Axes, own: Axes, weights: Axes, error: Axes) -> None:
        run, m, _ = self.chosen
        maps.board(policy, run.mdp, f"Policy, m = {m + 1}", "yellow: reward")
        maps.board(own, run.mdp, f"Occupancy, m = {m + 1}", "true", steps=False)
        curves.weights(weights, run, m)
        curves.worst_error(error, run, name="this run")

    def overlay_run(self, policy: Axes, own: Axes, weights: Axes, error: Axes) -> Snapshot:
        run, m, l = self.chosen
        view = snapshot(run, l, m)
        maps.shade(policy, run.mdp, run.mdp.rewards[m].max(axis=-1), style.REWARD)
        maps.arrows(policy, run.mdp, view.policy, view.reach)
        maps.shade(own, run.mdp, view.own, style.OCCUPANCY)
        curves.cursor(weights, l + 1)
        curves.cursor(error, curves.spent(run)[l])
        return view
