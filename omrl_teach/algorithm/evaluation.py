"""Algorithm 4: score policies on the replay samples, leaning a little low."""

from collections.abc import Callable

from ..checks import Floats, Ints
from ..simulator import empirical_kernel
from ..values import evaluate
from .stage import Stage, mean_at_starts

Backup = Callable[[Floats, Floats, Ints], Floats]


def backup(r: Floats, mean: Floats, n: Ints) -> Floats:
    """A row's reward, plus the mean next value of its n samples and one imagined 0.

    An unretained row has n = 0, so it is worth its reward alone.
    """
    return r + n / (n + 1) * mean


def conservative_estimate(
    counts: Ints, stage: Stage, rewards: Floats, backup: Backup = backup
) -> Floats:
    """v̂⁻, (M,): each reward's K policies, scored on counts[h, s, a, s'] from their own starts."""
    P, n = empirical_kernel(counts), counts.sum(axis=-1)  # P̃ and Ñ
    V1 = evaluate(P, rewards, stage.plans, lambda r, mean, h, row: backup(r, mean, n[h].take(row)))
    return mean_at_starts(V1, stage.starts)
