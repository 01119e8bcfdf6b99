"""Table 1, as formulas."""

from collections.abc import Callable

# Table 1 with constants and hidden logarithms set to 1. A row maps S, A, H and g = log M to
# (a, b), and its bound is a/ε² + b/ε. The second term is the burn-in.
TABLE_1: dict[str, Callable[[int, int, int, float], tuple[float, float]]] = {
    "jin": lambda S, A, H, g: (S**2 * A * H**5, S**4 * A * H**7),
    "ucbzero": lambda S, A, H, g: (S * A * H**5 * g, 0),
    "menard": lambda S, A, H, g: (S**2 * A * H**3, 0),
    "li": lambda S, A, H, g: (S * A * H**3 * g, S**4 * A**4 * H**6 * g),
    "ridel": lambda S, A, H, g: (S * A * H**3 * g, S**2 * A * H**4 * g),
    "paper": lambda S, A, H, g: (S * A * H**3 * g, 0),
    "lower bound": lambda S, A, H, g: (S * A * H**3 * min(g, S), 0),
}


POLYLOG = ("li", "ridel")  # where the paper's text has an unknown power of log M


def table_bound(
    row: str, S: int, A: int, H: int, log_M: float, epsilon: float, power: int = 1
) -> float:
    more = max(log_M, 1) ** (power - 1) if row in POLYLOG else 1
    a, b = TABLE_1[row](S, A, H, log_M * more)
    return a / epsilon**2 + b / epsilon


def burn_in_from(row: str, S: int, A: int, H: int) -> float:
    """The ε above which a row's burn-in is its larger term. M cancels out."""
    a, b = TABLE_1[row](S, A, H, 1)
    return a / b if b else float("inf")
