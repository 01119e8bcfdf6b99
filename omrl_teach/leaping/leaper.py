"""Play a great many episodes at once, by drawing their counts. The law is that of playing each."""

from typing import Any

import numpy as np

from ..checks import Floats, Ints
from ..mdp import MDP
from ..simulator import Simulator, count_transitions
from .flows import Flows, Odds, subset

WALK = 2000  # this near a rebuild, whole episodes are cheaper than counts
MARGIN = 2.8  # standard deviations by which a block stops short of a rebuild; any would be right
SURE = 10.0  # with this many of slack, a quota goes unfilled less than once in 10²¹


class Leaper(Simulator):
    def __init__(self, mdp: MDP, seed: Any, **options: Any) -> None:
        super().__init__(mdp, seed, **options)
        self._rng, self._mu = self._start.rng, mdp.mu
        self._P, self._first = (Odds(t.reshape(-1, mdp.S), self._rng) for t in (mdp.P, mdp.mu))
        self._last: dict[bytes, Flows] = {}

    def play_until(self, policies: Ints, p: Floats, room: Ints, most: int) -> tuple[Ints, Ints]:
        """Play policies (G, H, S) drawn from p, until a row has had room[h, s, a] visits or `most`
        episodes are over. Returns their starts (G, S) and their counts (H, S, A, S)."""
        flows, room = self._flows(policies), room.ravel()
        rate, (starts, counts) = p @ flows.reach + 1e-200, np.zeros((2, 1), np.int64)
        while most and room.all():
            if (soon := min((room / rate).min(), most)) < WALK:
                began, seen = self._walk(policies, p, room, min(int(1.2 * soon) + 1, most))
            else:
                short = np.maximum(room - MARGIN * np.sqrt(room), 0.4 * room)
                plays = self._rng.multinomial(int(min((short / rate).min() + 1, most)), p)
                F = flows.until_full(flows.draw(self._first.roll(plays)), room)
                began, seen = F[0].sum(axis=1).reshape(len(p), -1), flows.counts(F)
            self._spend(n := int(began.sum()))
            starts, counts, most = starts + began, counts + seen, most - n
            room = room - seen.sum(axis=-1).ravel()
        return starts, counts

    def play_keeping(self, policies: Ints, plays: Ints, quota: Ints) -> Ints:
        """Play policies[g] plays[g] times, in random order. Count each row's first `quota`."""
        self._spend(int(plays.sum()))
        size, counts = 1 + 2**18 // self._P.odds.size, np.zeros((*quota.shape, self.S), np.int64)
        parts = [slice(g, g + size) for g in range(0, len(plays), size)]  # to bound memory
        mean = sum(plays[g] @ self._flows(policies[g]).reach for g in parts)
        if (quota.ravel() <= np.maximum(mean - SURE * np.sqrt(mean), 0)).all():
            return self._P.roll(quota.ravel()).reshape(counts.shape)
        for g in parts:
            flows = self._flows(policies[g])
            counts += flows.counts(flows.draw(self._first.roll(plays[g])))
        return subset(counts, np.minimum(quota, counts.sum(axis=-1)), self._rng)

    def _flows(self, policies: Ints) -> Flows:
        if (key := policies.tobytes()) not in self._last:  # most rebuilds change no policy
            self._last = {key: Flows(self._P, self._mu, policies)}
        return self._last[key]

    def _walk(self, policies: Ints, p: Floats, room: Ints, n: int) -> tuple[Ints, Ints]:
        """Of n whole episodes, those up to the first that fills a row."""
        H, S, A = self.H, self.S, self.A
        which = p.cumsum()[:-1].searchsorted(self._rng.random(n), side="right")
        states, actions = self._paths(policies, which)
        rows = ((np.arange(H) * S + states[:, :-1]) * A + actions).ravel()
        visits = np.bincount(rows, minlength=len(room))
        by_row = rows.astype(np.min_scalar_type(len(room))).argsort(kind="stable")
        filling = by_row[(visits.cumsum() - visits + room - 1)[visits >= room]]
        n = 1 + filling.min(initial=n * H) // H
        starts = np.bincount(which[:n] * S + states[:n, 0], minlength=len(p) * S)
        return starts.reshape(-1, S), count_transitions(states[:n], actions[:n], S, A)
