"""A block of episodes as counts: F[h, g·S + s, j] of policy g's left s for its j-th next state."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from ..checks import Floats, Ints


class Odds:
    """Rows of probabilities with the likeliest face last, where NumPy puts its rounding errors."""

    def __init__(self, table: Floats, rng: Generator) -> None:
        self.faces = table.argsort(axis=1)[:, -np.count_nonzero(table, axis=1).max() :].copy()
        self.odds = np.take_along_axis(table, self.faces, 1) / table.sum(axis=1, keepdims=True)
        self.S, self.rng = table.shape[1], rng

    def roll(self, n: Ints) -> Ints:
        """The counts (len(n), S) of n[i] rolls of row i, or of the only row."""
        counts = np.zeros((len(n), self.S), np.int64)
        counts[np.arange(len(n))[:, None], self.faces] = self.rng.multinomial(n, self.odds)
        return counts


class Flows:
    """Draws and cuts the blocks of G policies (G, H, S)."""

    def __init__(self, P: Odds, mu: Floats, policies: Ints) -> None:
        G, H, S = policies.shape
        self.rng, self.size, A = P.rng, len(P.odds), len(P.odds) // (H * S)
        rows = np.arange(0, self.size, A).reshape(H, 1, S) + policies.swapaxes(0, 1)
        self.rows, self.shape = rows.reshape(H, G * S), (H, S, A, S)
        self.odds, faces = P.odds.take(self.rows, axis=0), P.faces.take(self.rows, axis=0)
        self.to = (faces + np.arange(G * S)[:, None] // S * S).reshape(H, -1)
        self.cells = (faces + self.rows[..., None] * S).ravel()
        d = self.spread(np.tile(mu, G), lambda h, here: here[:, None] * self.odds[h])
        self.reach = np.zeros((G, self.size))  # each policy's occupancy
        self.reach[np.arange(G * S) // S, self.rows] = d.sum(axis=-1)

    def spread(self, here: Any, split: Callable[[int, Any], Any]) -> Any:
        """The flow from the starts `here` (G·S,), if split(h, here) says where each step leads."""
        F = np.empty(self.odds.shape, here.dtype)
        for h, to in enumerate(self.to):
            F[h] = split(h, here)
            here = np.bincount(to, F[h].ravel(), len(here)).astype(F.dtype)  # exact below 2⁵³
        return F

    def draw(self, starts: Ints) -> Ints:
        return self.spread(starts.ravel(), lambda h, here: self.rng.multinomial(here, self.odds[h]))

    def first(self, F: Ints, n: int) -> Ints:
        """The flow of a block's first n episodes, which are a uniformly random n of them."""
        starts = subset(F[0].sum(axis=1), np.array(n), self.rng)
        return self.spread(starts, lambda h, here: subset(F[h], here, self.rng))

    def until_full(self, F: Ints, room: Ints) -> Ints:
        """F up to the first episode that fills a row. Drawing F again would bias the run."""
        if ((visits := self.visits(F)) < room).all() or (n := F[0].sum()) == 1:
            return F
        share = ((room - 0.5) / np.maximum(visits, 0.5)).min()  # a guess at where it happens
        early = self.first(F, min(max(int(share * n), 1), n - 1))
        if ((left := room - self.visits(early)) > 0).all():
            return early + self.until_full(F - early, left)
        return self.until_full(early, room)

    def visits(self, F: Ints) -> Any:
        return np.bincount(self.rows.ravel(), F.sum(axis=-1).ravel(), self.size)

    def counts(self, F: Ints) -> Ints:
        counts = np.bincount(self.cells, F.ravel(), self.size * self.shape[-1])
        return counts.astype(np.int64).reshape(self.shape)


def subset(counts: Ints, n: Ints, rng: Generator) -> Ints:
    """How many of each kind are among n[...] things drawn at random from counts[..., kind]."""
    taken, n = np.zeros_like(counts), n[..., None]
    while (total := counts.sum(axis=-1, keepdims=True)).max() >= 10**9:  # too many for NumPy
        some = rng.binomial(counts, n / np.maximum(total, 1))  # a random part, of about n things
        whole = some.sum(axis=-1, keepdims=True) <= n  # take it all, or else draw from it alone
        taken, n = taken + some * whole, n - some.sum(axis=-1, keepdims=True) * whole
        counts = np.where(whole, counts - some, some) * (n > 0)
    n, later = n[..., 0], total - counts.cumsum(axis=-1)
    for kind in range(counts.shape[-1]):
        got = rng.hypergeometric(counts[..., kind], later[..., kind], n)
        taken[..., kind], n = taken[..., kind] + got, n - got
    return taken
