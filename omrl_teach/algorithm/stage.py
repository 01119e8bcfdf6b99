"""Bookkeeping: what Algorithm 2 hands to the rest of a phase."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..checks import Floats, Ints


@dataclass(frozen=True, eq=False)
class Stage:
    """The K learning episodes of one phase. A plan is M policies, one for each reward."""

    plans: Ints  # (D, M, H, S): the D distinct plans
    plan: Ints  # (K,): the plan in force at each episode
    m: Ints  # (K,): the reward drawn for each episode
    states: Ints  # (K, H + 1)
    v_plus: Floats  # (M,): v̂⁺, the mean of V̄₁ at the recorded initial states

    @classmethod
    def from_stretches(
        cls, first: list[int], plans: list[Ints], V1: list[Floats], m: Ints, trail: list[int]
    ) -> Self:
        """Episodes from first[i] up to first[i + 1] had plans[i] and the values V1[i], (S, M)."""
        K = len(m)
        states = np.fromiter(trail, np.intp, len(trail)).reshape(K, -1)
        stretch = np.repeat(np.arange(len(first)), np.diff([*first, K]))
        starts = tally(stretch, states[:, 0], (len(first), len(V1[0])))
        plan = (shelf := Shelf()).add(plans)[stretch]
        return cls(shelf.plans(), plan, m, states, np.tensordot(starts, V1, axes=2) / K)

    @cached_property
    def actions(self) -> Ints:
        """(K, H)"""
        steps = np.arange(self.plans.shape[2])
        return self.plans[self.plan[:, None], self.m[:, None], steps, self.states[:, :-1]]

    @cached_property
    def starts(self) -> Ints:
        """(D, S): how many episodes of each plan began in each state."""
        return tally(self.plan, self.states[:, 0], (len(self.plans), self.plans.shape[3]))

    def visits(self, A: int) -> Ints:
        """N_ℓ, (H, S, A): this phase's visits alone."""
        H, S = self.plans.shape[2:]
        rows = (np.arange(H) * S + self.states[:, :-1]) * A + self.actions
        return np.bincount(rows.ravel(), minlength=H * S * A).reshape(H, S, A)


def mean_at_starts(V1: Floats, starts: Ints) -> Floats:
    """Average V1[d, m, s] over episodes, starts[d, s] of which had plan d and began in s: (M,)."""
    return np.einsum("dms,ds->m", V1, starts) / starts.sum()


def tally(i: Ints, j: Ints, shape: tuple[int, int]) -> Ints:
    """How often each pair (i[k], j[k]) occurs."""
    return np.bincount(i * shape[1] + j, minlength=shape[0] * shape[1]).reshape(shape)


class Shelf:
    """Keeps each distinct plan once."""

    def __init__(self) -> None:
        self._index: dict[bytes, int] = {}

    def add(self, plans: Iterable[Ints]) -> Ints:
        """Where each of `plans` stands on the shelf."""
        places = []
        for plan in plans:
            places.append(self._index.setdefault(plan.tobytes(), len(self._index)))
            self._dtype, self._shape = plan.dtype, plan.shape
        return np.array(places)

    def plans(self) -> Ints:
        return np.frombuffer(b"".join(self._index), self._dtype).reshape(-1, *self._shape)
