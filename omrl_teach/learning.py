"""`learn`: check the arguments, run Algorithm 1, and record what it did."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .algorithm.loop import PAPER_RULES, Rules, phases
from .algorithm.settings import CLASSROOM, Settings
from .checks import fits, probability, whole
from .mdp import MDP
from .recording import record
from .run import Run
from .simulator import seeded

Progress = bool | Callable[[float], object]


def learn(
    mdp: MDP,
    K: int = 100,
    L: int = 30,
    delta: float = 0.1,
    settings: Settings = CLASSROOM,
    seed: int = 0,
    *,
    rules: Rules = PAPER_RULES,
    progress: Progress = True,
) -> Run:
    """Run Algorithm 1 for L phases of K learning episodes. The same seed gives the same run.

    A run that lasts over two seconds shows a progress bar, and Ctrl-C stops it. `progress`
    may also be False, or a function that is told the fraction done.

    >>> from omrl_teach import two_wings
    >>> learn(two_wings(), K=20, L=5).episodes_used
    900
    """
    _check_kinds(mdp=(mdp, MDP), settings=(settings, Settings), rules=(rules, Rules))
    K, L, seed = whole("K", K), whole("L", L, most=100_000), whole("seed", seed, least=0)
    delta = probability("delta", delta)
    _check_size(mdp, K, L)
    with _watcher(progress, (1 + settings.replays) * K * L) as watch:
        world, rng = seeded(mdp, seed, watch=watch)
        history = phases(world, mdp.rewards, K, L, delta, settings, rng, rules)
        return Run(mdp, K, L, delta, settings, seed, **record(mdp, K, L, history))


def _check_kinds(**arguments: tuple[object, type]) -> None:
    for name, (value, kind) in arguments.items():
        if not isinstance(value, kind):
            raise TypeError(f"{name} must be an omrl_teach.{kind.__name__}, not {value!r:.60}.")


def _check_size(mdp: MDP, K: int, L: int) -> None:
    M, H, S, A = mdp.rewards.shape
    most_plans = min(K * L, 1 + H * S * A * (K * L).bit_length())
    fits("One phase's episodes, K·(H + 1),", K * (H + 1), 20_000_000)
    fits("The number of learning episodes, K·L,", K * L, 1_000_000_000)
    fits("The record of replay counts, L·H·S·A·S,", L * H * S * A * S, 300_000_000)
    fits("The record of values, L·M,", L * M, 20_000_000)
    fits("The record of plans, up to K·L of M·H·S actions each,", most_plans * M * H * S, 10**9)


@contextmanager
def _watcher(progress: Progress, total: int) -> Iterator[Callable[[int], object]]:
    if callable(progress):
        yield lambda episodes: progress(episodes / total)
    elif progress:
        from tqdm import tqdm  # here, so that importing the package loads NumPy alone

        with tqdm(total=total, unit=" episodes", unit_scale=True, delay=2, leave=False) as bar:
            yield lambda episodes: bar.update(episodes - bar.n)
    else:
        yield lambda episodes: None
