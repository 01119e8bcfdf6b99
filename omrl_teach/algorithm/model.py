"""The learning model that all rewards share: P̂, rebuilt from batches that double."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

Row = tuple[int, int, int]  # (h, s, a)


@dataclass(slots=True)
class Tally:
    """One row's running counts, as plain ints because NumPy is slow at adding 1."""

    batch: list[int]  # (S,): where the unfinished batch has led
    lifetime: int = 0  # N^all
    due: int = 1  # the lifetime count at which the row is next rebuilt


class Model:
    """Counts transitions, and rebuilds a row of P̂ at its 1st, 2nd, 4th, 8th, … visit."""

    def __init__(self, H: int, S: int, A: int) -> None:
        self.P = np.zeros((H, S, A, S))  # P̂, from the last completed batch alone
        self.N = np.zeros((H, S, A))  # that batch's size: 1, 1, 2, 4, …
        self.tallies: dict[Row, Tally] = defaultdict(lambda: Tally([0] * S))
        self.stale = set(range(H))  # the steps with a row rebuilt since the last plan

    def observe(self, states: list[int], actions: list[int]) -> None:
        """Count one episode."""
        for h, a in enumerate(actions):
            tally = self.tallies[h, states[h], a]
            tally.batch[states[h + 1]] += 1
            tally.lifetime += 1
            if tally.lifetime == tally.due:
                self.rebuild((h, states[h], a), tally)

    def rebuild(self, row: Row, tally: Tally) -> None:
        """Replace the row's estimate by its finished batch, and start a new one."""
        self.N[row] = n = sum(tally.batch)
        self.P[row] = [count / n for count in tally.batch]
        tally.batch, tally.due = [0] * len(tally.batch), 2 * tally.lifetime
        self.stale.add(row[0])
