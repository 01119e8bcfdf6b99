"""The learner's only window on the world: it plays episodes and counts them."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .checks import Floats, Ints, whole
from .mdp import MDP
from .values import as_policies


class BudgetExceeded(RuntimeError):
    """A learner asked for more episodes than it was given."""


class Dice:
    """One loaded die for each row of a table of probabilities, (rows, S)."""

    def __init__(self, table: Floats, rng: Generator) -> None:
        width = np.count_nonzero(table, axis=1).max()  # most rows of a big world are nearly all 0
        self.faces = np.argsort(table == 0, axis=1, kind="stable")[:, :width].copy()
        total = np.take_along_axis(table, self.faces, axis=1).cumsum(axis=1)
        self.edges = (total / total[:, -1:]).T[:-1].copy()  # (width − 1, rows)
        self.rng = rng

    def roll(self, rows: Ints) -> Ints:
        """One outcome for each entry of `rows`."""
        below = self.edges.take(rows, axis=1) <= self.rng.random(len(rows))
        return self.faces.take(rows * self.faces.shape[1] + below.sum(axis=0, dtype=np.int16))

    def stream(self, row: int) -> Iterator[int]:
        """Endless outcomes of one row, rolled in bulk because each NumPy call is slow."""

        def batches() -> Iterator[list[int]]:
            while True:
                side = self.edges[:, row].searchsorted(self.rng.random(128), side="right")
                yield self.faces[row][side].tolist()

        return chain.from_iterable(batches())


class Simulator:
    """Plays episodes in `mdp` without showing its P. `episodes` counts every one played.

    Going past `budget` raises BudgetExceeded. `watch(episodes)` is called as the count grows.
    """

    def __init__(
        self,
        mdp: MDP,
        seed: int | np.random.SeedSequence,
        budget: float = np.inf,
        watch: Callable[[int], object] = lambda episodes: None,
    ) -> None:
        self.H, self.S, self.A = H, S, A = mdp.H, mdp.S, mdp.A
        self.episodes, self.budget, self._watch = 0, budget, watch
        rng = np.random.default_rng(seed)
        self._start = Dice(mdp.mu[None], rng)
        self._steps = [Dice(mdp.P[h].reshape(S * A, S), rng) for h in range(H)]
        self._starts = self._start.stream(0)
        self._streams = [
            [[dice.stream(s * A + a) for a in range(A)] for s in range(S)] for dice in self._steps
        ]

    def play(self, policy: Ints) -> tuple[list[int], list[int]]:
        """One episode of a policy (H, S): its H + 1 states and H actions."""
        self._spend(1)
        states, actions, act = [s := next(self._starts)], [], policy.item
        for h, streams in enumerate(self._streams):
            actions.append(a := act(h, s))
            states.append(s := next(streams[s][a]))
        return states, actions

    def play_many(self, policies: Ints, which: Ints) -> tuple[Ints, Ints]:
        """An episode of policies[i] for each i in `which`: states (n, H + 1), actions (n, H)."""
        self._spend(len(which))
        return self._paths(policies, which)

    def _paths(self, policies: Ints, which: Ints) -> tuple[Ints, Ints]:
        n, H, S, A = len(which), self.H, self.S, self.A
        states, actions = np.empty((H + 1, n), np.intp), np.empty((H, n), np.intp)
        states[0] = self._start.roll(np.zeros(n, np.intp))
        flat, first = policies.ravel(), np.asarray(which, np.intp) * (H * S)
        for h, dice in enumerate(self._steps):
            actions[h] = flat[h * S :].take(first + states[h])
            states[h + 1] = dice.roll(states[h] * A + actions[h])
        return states.T, actions.T

    def _spend(self, n: int) -> None:
        if self.episodes + n > self.budget:
            raise BudgetExceeded(f"{self.episodes + n:,} episodes exceed the budget {self.budget}.")
        self.episodes += n
        if self.episodes % 64 < n:
            self._watch(self.episodes)


def seeded(mdp: MDP, seed: int, kind: Any = Simulator, **options: Any) -> tuple[Any, Generator]:
    """A world and a learner's own randomness, independent of each other, from one seed."""
    dice, learner = np.random.SeedSequence(seed).spawn(2)
    return kind(mdp, dice, **options), np.random.default_rng(learner)


def count_transitions(states: Ints, actions: Ints, S: int, A: int) -> Ints:
    """N[h, s, a, s'] over episodes given as states (n, H + 1) and actions (n, H)."""
    H = actions.shape[1]
    index = ((np.arange(H) * S + states[:, :-1]) * A + actions) * S + states[:, 1:]
    return np.bincount(index.ravel(), minlength=H * S * A * S).reshape(H, S, A, S)


def empirical_kernel(counts: Ints) -> Floats:
    """Each row of counts[..., s'] as frequencies. A row with no sample stays all 0."""
    return counts / np.maximum(counts.sum(axis=-1, keepdims=True), 1)


def rollout(mdp: MDP, policy: ArrayLike, seed: int = 0) -> tuple[Ints, Ints]:
    """Let a policy (H, S) act for one episode: its states (H + 1,) and actions (H,)."""
    pi = as_policies(mdp, policy)
    if pi.ndim != 2:
        raise ValueError(f"policy must be one policy of shape (H, S), not {pi.shape}.")
    states, actions = Simulator(mdp, whole("seed", seed, least=0)).play(pi)
    return np.array(states), np.array(actions)
