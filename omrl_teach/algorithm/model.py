"""The learning model that all rewards share: P̂, rebuilt from batches that double."""

from collections import defaultdict

import numpy as np

Row = tuple[int, int, int]  # (h, s, a)


class Model:
    """Counts transitions, and rebuilds a row of P̂ at its 1st, 2nd, 4th, 8th, … visit."""

    def __init__(self, H: int, S: int, A: int) -> None:
        self.P = np.zeros((H, S, A, S))  # P̂, from the last completed batch alone
        self.N = np.zeros((H, S, A))  # that batch's size: 1, 1, 2, 4, …
        self.lifetime: dict[Row, int] = defaultdict(int)  # N^all
        self.batch: dict[Row, list[int]] = defaultdict(lambda: [0] * S)  # the unfinished batch
        self.stale = H  # the plan is out of date at steps h < stale

    def observe(self, states: list[int], actions: list[int]) -> None:
        """Count one episode."""
        for h, a in enumerate(actions):
            row = (h, states[h], a)
            self.batch[row][states[h + 1]] += 1
            self.lifetime[row] = n = self.lifetime[row] + 1
            if n & (n - 1) == 0:  # n is a power of two
                self.rebuild(row)

    def rebuild(self, row: Row) -> None:
        """Replace the row's estimate by its finished batch, and start a new one."""
        counts = self.batch.pop(row)
        self.N[row] = n = sum(counts)
        self.P[row] = [count / n for count in counts]
        self.stale = max(self.stale, row[0] + 1)
