"""Algorithms 2 and 3 on counts alone. The plan changes only at a rebuild, so leap to the next."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..algorithm.model import Tally
from ..algorithm.optimism import Planner
from ..algorithm.stage import Shelf
from ..checks import Floats, Ints


@dataclass(frozen=True, eq=False)
class Counted:
    """A Stage with no episodes in it."""

    plans: Ints  # (D, M, H, S)
    starts: Ints  # (D, S)
    v_plus: Floats  # (M,)
    N: Ints  # (H, S, A)
    rollouts: tuple[Ints, Ints]  # the distinct policies played (G, H, S), and how often (G,)

    def visits(self, A: int) -> Ints:
        return self.N


class Leaps:
    """Holds every row's Tally as arrays. `world` is a Leaper."""

    def __init__(self, H: int, S: int, A: int) -> None:
        self.batch, self.lifetime = np.zeros((H, S, A, S), np.int64), np.zeros((H, S, A), np.int64)
        self.due = self.lifetime + 1

    def explore(self, world: Any, planner: Planner, K: int, p: Floats, rng: object) -> Counted:
        shelf, stretches, before, left, hope = Shelf(), [], self.lifetime, K, np.zeros(len(p))
        while left:
            if planner.model.stale:
                planner.replan()
            policies, chances = merged(planner.policies, p)
            room = self.due - self.lifetime
            starts, counts = world.play_until(policies, chances / chances.sum(), room, left)
            plan = shelf.add([planner.policies])
            stretches.append((plan, starts.sum(axis=0), policies, starts.sum(axis=1)))
            hope, left = hope + starts.sum(axis=0) @ planner.V[0], left - int(starts.sum())
            self.batch, self.lifetime = self.batch + counts, self.lifetime + counts.sum(axis=-1)
            for row in zip(*np.nonzero(self.lifetime == self.due), strict=True):
                tally = Tally(self.batch[row].tolist(), int(self.lifetime[row]))
                planner.model.rebuild(row, tally)
                self.batch[row], self.due[row] = tally.batch, tally.due
        places, began, played, plays = zip(*stretches, strict=True)
        starts = np.zeros((len(plans := shelf.plans()), world.S), np.int64)
        np.add.at(starts, np.concatenate(places), began)
        rollouts = merged(np.concatenate(played), np.concatenate(plays))
        return Counted(plans, starts, hope / K, self.lifetime - before, rollouts)

    def replay(self, world: Any, stage: Counted, quota: Ints, passes: int) -> Ints:
        return world.play_keeping(stage.rollouts[0], passes * stage.rollouts[1], quota)


def merged(policies: Ints, weights: Any) -> tuple[Ints, Any]:
    """Each distinct policy once, with its total weight. Many rewards share a policy."""
    total: dict[bytes, Any] = defaultdict(int)
    keys = policies.reshape(len(policies), -1).view(f"V{policies[0].nbytes}")
    for key, weight in zip(keys.ravel().tolist(), weights.tolist(), strict=True):
        total[key] += weight
    distinct = np.frombuffer(b"".join(total), policies.dtype).reshape(-1, *policies.shape[1:])
    return distinct, np.array(list(total.values()))
