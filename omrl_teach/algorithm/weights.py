"""The gap-based multiplicative weights update, done in logarithms so that nothing overflows."""

from collections.abc import Callable

import numpy as np

from ..checks import Floats

Update = Callable[[Floats, Floats, int], Floats]


def update(log_p: Floats, gaps: Floats, H: int) -> Floats:
    """log p_{ℓ+1}, (M,), where p_{ℓ+1}(m) ∝ p_ℓ(m) · exp(gap(m) / H). A gap may be negative."""
    log_w = log_p + gaps / H
    return log_w - np.logaddexp.reduce(log_w)
