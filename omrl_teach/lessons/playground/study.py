"""The playground: how far a run's batches are from outgrowing the bonus."""

from dataclasses import dataclass

from ...run import Run
from ...widgets.runs import last_batch


@dataclass(frozen=True)
class BonusFloor:
    """The bonus's second term, c₂·H·log(1/δ′)/n, set against a run's batches."""

    H: int
    batch_needed: float  # the n at which the term falls to H
    largest_batch: int
    rows_past: int  # rows whose batch is larger than needed

    def bonus_at(self, n: int) -> float:
        return self.H * self.batch_needed / n


def bonus_floor(run: Run) -> BonusFloor:
    needed = run.settings.c2 * run.confidence.log_bonus
    batches = last_batch(run.visits.sum(axis=0))
    return BonusFloor(run.mdp.H, needed, int(batches.max()), int((batches > needed).sum()))
