"""Lesson 09: finding the hard family's hidden indices, from episodes or from good policies."""

from dataclasses import dataclass
from math import log

import numpy as np

from ...checks import Floats, Ints
from ...experiments.statistics import crossing
from ...simulator import Simulator
from ...values import TIE, policy_values
from .hard import HardWorld

EFFORT = np.geomspace(0.1, 30, 12)  # α² times the episodes for each index


def investigate(world: HardWorld, t: int, x: int, episodes: int) -> Ints:
    """Where episodes sent to the pair (t, x) ended, (A, 2d). The actions take turns."""
    routes = np.array([world.route(t, x, a) for a in range(world.A)])
    simulator = Simulator(world.mdp, np.random.SeedSequence(world.seed).spawn(1)[0])
    action, width = np.arange(episodes) % world.A, world.v.shape[-1]
    ended = simulator.play_many(routes, action)[0][:, -1] - 2 * world.leaves
    return np.bincount(action * width + ended, minlength=world.A * width).reshape(world.A, width)


def match(counts: Ints, v: Ints) -> Floats:
    """⟨frequencies, v[a, j]⟩ for counts (..., A, 2d). Its mean is α for the true j, and else 0.

    The log-likelihood of j rises with it, so the best match is the likeliest candidate.
    """
    return np.einsum("...ay,ajy->...aj", counts, v) / np.maximum(counts.sum(-1, keepdims=True), 1)


def success(world: HardWorld, trials: int) -> tuple[Floats, Floats]:
    """Episodes (points,), shared evenly among the indices, and how often all are then named.

    The counts are drawn at once from q, which is where `investigate`'s episodes lead.
    """
    rng, each = np.random.default_rng(world.seed), np.ceil(EFFORT / world.alpha**2).astype(int)
    counts, rates = np.zeros((trials, *world.q.shape), int), []
    for more in np.diff(each, prepend=0):
        counts += rng.multinomial(more, world.q, counts.shape[:-1])
        scores = match(counts, world.v) + TIE * rng.random((*counts.shape[:-1], world.candidates))
        rates.append((scores.argmax(axis=-1) == world.hidden).all(axis=(1, 2, 3)).mean())
    return each * world.hidden.size, np.array(rates)


def even_odds(episodes: Floats, rates: Floats) -> float:
    """The episodes at which the success rate passes 1/2."""
    return float(crossing(episodes, 1 - rates, 0.5))


@dataclass(frozen=True)
class Answers:
    """Policies for all the rewards, seen as the decoder sees them."""

    lam: Floats  # [t, x, a, question about a′, j, j′]: the chance of taking a at the leaf
    worst_error: float


def sloppy_answers(world: HardWorld, epsilon: float) -> Answers:
    """For each reward, mix two routes to mislead the decoder as far as an error of ε allows."""
    mdp, (t, x, a, b, j, _) = world.mdp, np.transpose(world.questions)
    first, second = (
        policy_values(mdp, [world.route(*where) for where in zip(t, x, action, strict=True)])
        for action in (a, b)
    )
    true = world.hidden[t, x, a] == j  # then taking a′ misleads; otherwise taking a does
    good, bad = np.where(true, first, second), np.where(true, second, first)
    spare = np.maximum(epsilon - (world.optimal_values() - good), 0)
    slip = np.where(good - bad > TIE, np.minimum(spare / np.maximum(good - bad, TIE), 1), 1)
    lam = np.where(true, 1 - slip, slip)
    errors = world.optimal_values() - (lam * first + (1 - lam) * second)
    shape = (*world.hidden.shape, world.A - 1, world.candidates, world.candidates)
    return Answers(lam.reshape(shape), max(0.0, float(errors.max())))


def decode(lam: Floats) -> Ints:
    """J[t, x, a]: the one j for which a is favoured against every a′ and j′, or else −1."""
    wins = (lam > 1 / 2).all(axis=(-3, -1))
    return np.where(wins.sum(axis=-1) == 1, wins.argmax(axis=-1), -1)


def fano(episodes: float, alpha: float, indices: int, candidates: int) -> float:
    """The most that any detective's chance of naming every hidden index can be."""
    return min(1.0, (alpha**2 * episodes + log(2)) / (indices * log(candidates)))


def fano_episodes(alpha: float, indices: int, candidates: int) -> float:
    """The episodes at which `fano` reaches 1/2."""
    return (indices * log(candidates) / 2 - log(2)) / alpha**2


def many_candidates(world: HardWorld, trials: int) -> tuple[Floats, Floats]:
    """`success`, with new hidden indices in every trial, since random patterns differ in how
    easily they are mistaken. Candidates that tie for the best match share the credit."""
    rng, each = np.random.default_rng(world.seed), np.ceil(EFFORT[4:] / world.alpha**2).astype(int)
    hidden = rng.integers(world.candidates, size=(world.A, trials * world.T * world.leaves, 1))
    q = (1 + world.alpha * np.take_along_axis(world.v, hidden, axis=1)) / world.states
    patterns, counts, rates = (
        world.v.swapaxes(1, 2).astype(np.float32),
        np.zeros(q.shape, np.float32),
        [],
    )
    for more in np.diff(each, prepend=0):
        counts += rng.multinomial(more, q)
        scores = counts @ patterns  # (A, dice, candidates): whole numbers, so ties are exact
        best = scores == scores.max(axis=-1, keepdims=True)
        named = np.take_along_axis(best, hidden, axis=-1)[..., 0] / best.sum(axis=-1)
        rates.append(named.reshape(world.A, trials, -1).prod(axis=(0, 2)).mean())
    return each * world.hidden.size, np.array(rates)


def nearest_rival(world: HardWorld) -> float:
    """A pattern's largest overlap with another of its action: 1 for a twin. A mean over some."""
    v = world.v[0].astype(np.float32)
    overlaps = v[:128] @ v.T / world.states
    np.fill_diagonal(overlaps, -1)
    return float(overlaps.max(axis=1).mean())
