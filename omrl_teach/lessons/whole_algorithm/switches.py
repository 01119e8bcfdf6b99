"""Lesson 06: Algorithm 1 with any of its ingredients taken out, on the same seeds."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from ...algorithm import evaluation
from ...algorithm.loop import Episodes, Rules, phases
from ...algorithm.settings import CLASSROOM
from ...algorithm.stage import Stage
from ...checks import Floats, Ints
from ...lab import controls as c
from ...lab.base import Lab, Numbers
from ...plots import curves, style
from ...recording import Arguments, record
from ...simulator import count_transitions, seeded
from ..common.replays import no_score, no_shrink
from ..common.worlds import named_world

K, L, M, SEEDS = 200, 50, 32, 6
PARTS = {"bonus": "bonus", "seal": "seal", "shrink": "shrink", "minus": "v̂⁻", "weights": "weights"}


class Unsealed(Episodes):
    def replay(self, stage: Stage, quota: Ints, passes: int) -> Ints:
        """The retained rows' own learning samples, in place of fresh ones."""
        counts = count_transitions(stage.states, stage.actions, self.world.S, self.world.A)
        return counts * (quota > 0)[..., None]


@lru_cache(8 * SEEDS)
def errors_without(off: Collection[str], world: str, seed: int) -> Floats:
    """The worst-reward error after each phase, (L,). Every version has the same K and L."""
    mdp, settings = named_world(world, M), replace(CLASSROOM, eta=float("weights" not in off))
    settings = replace(settings, c1=0, c2=0) if "bonus" in off else settings
    backup = no_shrink if "shrink" in off else evaluation.backup
    rules = Rules(backup=no_score if "minus" in off else backup)
    simulator, rng = seeded(mdp, seed)
    play = Unsealed(simulator, rng) if "seal" in off else Episodes(simulator, rng)
    history = phases(play, mdp.rewards, K, L, 0.1, settings, rules)
    run = record(Arguments(mdp, K, L, 0.1, settings, seed), history)
    return run.errors_by_phase.max(axis=1)


class Switches(Lab[Floats]):
    """Its result is (2, seeds, L): the whole algorithm's errors, and the reader's version's."""

    title = "Take an ingredient out"
    controls = (
        *(c.Switch(name, label, True) for name, label in PARTS.items()),
        c.WorldChoice("world", "world", "lounge", ["lounge", "two wings", "lift"]),
        c.SEED,
    )
    panels = ((1.2, 1),)
    size = (10.4, 3.2)
    ghosts = False

    @property
    def off(self) -> tuple[str, ...]:
        return tuple(name for name in PARTS if not getattr(self.v, name))

    def compute(self) -> Floats:
        return self.follow(self._seeds(), SEEDS, "seeds")

    def _seeds(self) -> Iterator[Floats]:
        pairs, v, off = [], self.v, self.off
        for seed in c.seeds(v.seed, SEEDS):
            pairs.append([errors_without(parts, v.world, seed) for parts in ((), off)])
            yield np.swapaxes(pairs, 0, 1)

    def draw(self, course: Axes, ends: Axes) -> None:
        style.label(course, "Worst-reward error", "phase ℓ", "mean and range", log="y", whole="x")
        style.label(ends, "At the end, seed by seed", "run", "true error")
        for errors, colour, name, ls, shift in [
            (self.result[0], style.OTHER, "whole", "-", -0.2),
            (self.result[1], style.ERROR, "as switched", "--", 0.2),
        ]:
            curves.band(course, range(1, L + 1), errors, colour, name, floor=1e-3, ls=ls)
            curves.bars(ends, errors[:, -1], colour, name, shift, 0.4)
        style.steady(course, (0, L + 1), (0.02, 3))
        style.steady(ends, (0.4, SEEDS + 0.6), (0, 0.32))
        style.legend(course)

    def numbers(self) -> Numbers:
        whole, switched = self.result[:, :, -1].mean(axis=1)
        return {"worst-reward error, whole": whole, "as switched": switched}

    def caption(self) -> str:
        if not self.off:
            return f"Nothing is switched off, so the two agree. K = {K} and L = {L}."
        whole, switched = self.result[:, :, -1]
        return (
            f"Without {' and '.join(PARTS[name] for name in self.off)}, the error averages "
            f"{switched.mean() / max(whole.mean(), 1e-9):.2f} times the whole algorithm's. It is "
            f"higher on {(switched > whole + 1e-9).sum()} of the {SEEDS} seeds."
        )
