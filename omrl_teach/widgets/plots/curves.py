"""A run's quantities from phase to phase, and curves with bands over seeds."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from numpy.typing import ArrayLike

from ...checks import Floats
from ...run import Run
from . import style


def line(ax: Axes, x: ArrayLike, y: ArrayLike, colour: str, name: str = "", **look: Any) -> None:
    """A curve, with dots when it has so few points that a line could hide them."""
    look.setdefault("marker", "o" if np.size(x) <= 3 else "")
    ax.plot(x, y, color=colour, label=name, **look)


def bundle(ax: Axes, x: ArrayLike, ys: Floats, colour: str = style.FAINT, name: str = "") -> None:
    """Many thin curves ys (points, curves), drawn as one artist."""
    points = np.stack(np.broadcast_arrays(np.asarray(x), ys.T), axis=-1)
    ax.add_collection(LineCollection(list(points), colors=colour, linewidths=1, label=name))
    ax.autoscale_view()


def band(ax: Axes, x: ArrayLike, ys: Floats, colour: str, name: str, **look: Any) -> None:
    """The mean of ys (seeds, points), and a band from the lowest seed to the highest."""
    ax.fill_between(x, ys.min(axis=0), ys.max(axis=0), color=colour, alpha=0.2, lw=0)
    line(ax, x, ys.mean(axis=0), colour, name, **look)


def level(ax: Axes, y: float, name: str = "", colour: str = style.TRUE, ls: str = "--") -> None:
    """A horizontal line to compare against."""
    ax.axhline(y, color=colour, ls=ls, lw=1.5, label=name)


def cursor(ax: Axes, x: float) -> None:
    """Mark where a scrubber stands."""
    ax.plot([x, x], [0, 1], transform=ax.get_xaxis_transform(), color=style.TRUE, lw=1, ls=":")


def histogram(ax: Axes, samples: Floats, bins: Floats, colour: str, name: str) -> None:
    """The share of samples in each bin."""
    shares = np.histogram(np.clip(samples, bins[0], bins[-1]), bins)[0] / len(samples)
    ax.stairs(shares, bins, fill=True, color=colour, alpha=0.65, label=name)


def spent(run: Run) -> Floats:
    """Episodes used by the end of each phase, (L,)."""
    return np.linspace(0, run.episodes_used, run.L + 1)[1:]


def weights(ax: Axes, run: Run, m: int, title: str = "Weights") -> None:
    """p_ℓ for every reward, with reward m picked out."""
    style.label(ax, title, "phase ℓ", "p(m)", whole="x")
    phases = np.arange(1, run.L + 2)
    line(ax, phases, run.p[:, m], style.WEIGHT, f"m = {m + 1}", lw=3, zorder=3)
    bundle(ax, phases, np.delete(run.p, m, axis=1), "#BBBBBB", "others")


def estimates(ax: Axes, run: Run, m: int, title: str = "Estimates") -> None:
    """v̂⁺, v and v̂⁻ of reward m against V*."""
    style.label(ax, title, "phase ℓ", "value", whole="x")
    phases = np.arange(1, run.L + 1)
    line(ax, phases, run.v_plus[:, m], style.OPTIMISTIC, "v̂⁺")
    line(ax, phases, run.v_minus[:, m], style.CONSERVATIVE, "v̂⁻")
    line(ax, phases, run.v_true[:, m], style.TRUE, "true v", lw=1.5)
    level(ax, run.v_star[m], "V*")
    ax.set_ylim(0, 1.45 * max(run.v_plus[:, m].max(), run.v_star[m], 0.1))
    style.legend(ax, ncols=2)


def worst_error(ax: Axes, run: Run, colour: str = style.ERROR, name: str = "", **look: Any) -> None:
    """The error of the worst-served reward, had the run stopped after each phase."""
    style.label(ax, "Worst-reward error", "episodes used", "true error")
    line(ax, spent(run), run.errors_by_phase.max(axis=1), colour, name, **look)


def bars(
    ax: Axes,
    heights: ArrayLike,
    colour: str | list[str],
    name: str,
    shift: float = 0,
    width: float = 0.8,
) -> None:
    """Bars at 1, 2, 3, …, drawn as one artist."""
    y = np.asarray(heights, float)[:, None] * [0, 1, 1, 0]
    x = np.arange(1, len(y) + 1)[:, None] + shift + np.array([-1, -1, 1, 1]) * width / 2
    shapes = PolyCollection(list(np.stack([x, y], axis=-1)), facecolors=colour, lw=0, label=name)
    shapes.sticky_edges.y.append(0)
    ax.add_collection(shapes)
    if len(y) <= 8:
        ax.set_xticks(range(1, len(y) + 1))
    ax.autoscale_view()


def upright(ax: Axes, x: float, name: str = "", colour: str = style.TRUE) -> None:
    """A vertical line to compare against."""
    ax.axvline(x, color=colour, ls="--", lw=1.5, label=name)
