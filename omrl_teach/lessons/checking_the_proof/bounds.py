"""The lemmas' right sides, as formulas. Logarithms are natural."""

from math import log, log2

from ...run import Run


def optimistic_error_bound(run: Run, with_M: bool = True) -> float:
    """The right side of the weighted optimistic error's lemma, with its constant set to 1.

    log(M/δ′) holds log M twice. Without M, we leave out the one in δ′, which the bonus uses. The
    other comes from a union bound in the proof, and plays no part in a run.
    """
    M, H, S, A = run.mdp.rewards.shape
    n = run.K * run.L
    log_bonus = run.confidence.log_bonus if with_M else run.confidence.log_bonus - log(M)
    logs = log2(2 * n) ** 3 * (log_bonus + log(M))
    return (S * A * H**3 * logs / n) ** 0.5 + H / n * log(64 / run.delta)


def bias_bound(run: Run) -> float:
    """18·S·A·H²·log(1/δ″)/K. The 18 is from the lemma's formal statement in the appendix."""
    _, H, S, A = run.mdp.rewards.shape
    return 18 * S * A * H**2 * run.confidence.log_retain / run.K
