"""`learn`: check the arguments, run Algorithm 1, and record what it did."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import log1p

from .algorithm.loop import EPISODES, PAPER_RULES, Rules, phases
from .algorithm.settings import CLASSROOM, Settings
from .checks import fits, probability, whole
from .leaping.leaper import Leaper
from .leaping.learner import Leaps
from .mdp import MDP
from .recording import record
from .run import MAX_KEPT_STATES, Run
from .simulator import Simulator, seeded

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
    keep_episodes: bool | None = None,
    peek: Callable[[Callable[[], Run]], object] = lambda so_far: None,
) -> Run:
    """Run Algorithm 1 for L phases of K learning episodes. The same seed gives the same run.

    With keep_episodes=False, or when there are too many episodes to play, it leaps: it draws
    their counts. A run that lasts over two seconds shows a progress bar, and Ctrl-C stops it.
    `progress` may also be False, or a function that is told the fraction done.

    >>> from omrl_teach import two_wings
    >>> learn(two_wings(), K=20, L=5).episodes_used
    900
    """
    kinds = [("mdp", mdp, MDP), ("settings", settings, Settings), ("rules", rules, Rules)]
    for name, value, kind in kinds:
        if not isinstance(value, kind):
            raise TypeError(f"{name} must be an omrl_teach.{kind.__name__}, not {value!r:.60}.")
    K, L, seed = whole("K", K), whole("L", L, most=100_000), whole("seed", seed, least=0)
    delta, episodes = probability("delta", delta), (1 + settings.replays) * K * L
    leaps = _leaps(mdp, K, L, keep_episodes)
    _check_size(mdp, K, L, episodes)

    with watcher(progress, episodes, leaps) as watch:
        world, rng = seeded(mdp, seed, Leaper if leaps else Simulator, watch=watch)
        play = Leaps(mdp.H, mdp.S, mdp.A) if leaps else EPISODES
        history = phases(world, mdp.rewards, K, L, delta, settings, rng, rules, play)
        given = {"mdp": mdp, "K": K, "L": L, "delta": delta, "settings": settings, "seed": seed}
        return record(given, history, leaps, peek)


def _leaps(mdp: MDP, K: int, L: int, keep: bool | None) -> bool:
    if keep not in (True, False, None):
        raise TypeError(f"keep_episodes must be True, False or None, but it is {keep!r:.60}.")
    playable = K * (mdp.H + 1) <= 20_000_000 and K * L <= 10**9
    if keep and not (playable and K * L * (mdp.H + 1) <= MAX_KEPT_STATES):
        raise ValueError(
            f"Keeping episodes needs K·L·(H + 1) of at most {MAX_KEPT_STATES:,}, and K·(H + 1) of "
            "at most 20,000,000. Make K or L smaller, or use keep_episodes=False."
        )
    return not (playable if keep is None else keep)


def _check_size(mdp: MDP, K: int, L: int, episodes: int) -> None:
    M, H, S, A = mdp.rewards.shape
    most_plans = min(K * L, 1 + H * S * A * (K * L).bit_length())
    fits("One phase's episodes, K·(1 + replays),", episodes // L, 9 * 10**15)  # whole floats
    fits("The size of the counts, K·L·A,", K * L * A, 4 * 10**18)  # 64-bit integers
    fits("The record of replay counts, L·H·S·A·S,", L * H * S * A * S, 300_000_000)
    fits("The record of values, L·M,", L * M, 20_000_000)
    fits("The record of plans, up to K·L of M·H·S actions each,", most_plans * M * H * S, 10**9)


@contextmanager
def watcher(progress: Progress, total: int, leaps: bool) -> Iterator[Callable[[int], object]]:
    def done(n: int) -> float:  # leaps spend about as long on each doubling of the episodes n
        return (n / total + log1p(n) / log1p(total)) / 2 if leaps else n / total

    if callable(progress) or not progress:
        yield lambda episodes: callable(progress) and progress(done(episodes))
    else:
        from tqdm import tqdm  # here, so that importing the package loads NumPy alone

        form = "{l_bar}{bar}|" + " {remaining} left; keep_episodes=False is faster" * (not leaps)
        with tqdm(total=1000, bar_format=form, delay=2, leave=False) as bar:
            yield lambda episodes: bar.update(int(1000 * done(episodes)) - bar.n)
