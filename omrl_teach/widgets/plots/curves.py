"""Curves, bars and histograms, each with its readouts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from numpy.typing import ArrayLike

from ...checks import Floats
from . import style, touch
from .touch import Keys, Spot, Trace, plain


def line(
    ax: Axes,
    x: ArrayLike,
    y: ArrayLike,
    colour: str,
    name: str,
    keys: Keys | None = None,
    floor: float = -np.inf,
    **look: Any,
) -> None:
    """A curve, with dots when it has so few points that a line could hide them.

    A name that starts with _ stays out of the legend. Values below `floor` are drawn there,
    since a log axis cannot show 0, but they read as they are.
    """
    look.setdefault("marker", "o" if np.size(x) <= 3 else "")
    ax.plot(x, np.maximum(y, floor), color=colour, label=name, **look)
    touch.note(ax, Trace(name.lstrip("_"), x, y, keys or {}))


def bundle(
    ax: Axes, x: ArrayLike, ys: Floats, colour: str, name: str, rewards: Sequence[int] = ()
) -> None:
    """Many thin curves ys (points, curves), drawn as one artist. Each may be a reward's."""
    if not ys.size:
        return
    points = np.stack(np.broadcast_arrays(np.asarray(x), ys.T), axis=-1)
    ax.add_collection(LineCollection(list(points), colors=colour, linewidths=1, label=name))
    ax.autoscale_view()
    names = [(f"m = {m + 1}", {"reward": m + 1}) for m in rewards]
    names = names or [(f"{name} {i + 1}", {}) for i in range(len(points))]
    touch.note(ax, *(Trace(n, x, y, keys) for (n, keys), y in zip(names, ys.T, strict=True)))


def band(ax: Axes, x: ArrayLike, ys: Floats, colour: str, name: str, **look: Any) -> None:
    """The mean of ys (seeds, points), and a band from the lowest seed to the highest."""
    ax.fill_between(x, ys.min(axis=0), ys.max(axis=0), color=colour, alpha=0.2, lw=0)
    line(ax, x, ys.mean(axis=0), colour, name, **look)


def level(ax: Axes, y: float, name: str = "", colour: str = style.TRUE, ls: str = "--") -> None:
    """A horizontal line to compare against."""
    ax.axhline(y, color=colour, ls=ls, lw=1.5, label=name)
    if name:
        touch.note(ax, [Spot(None, y, None, y, f"{name.lstrip('_')}: {plain(y)}")])


def upright(ax: Axes, x: float, name: str = "", colour: str = style.TRUE) -> None:
    """A vertical line to compare against."""
    ax.axvline(x, color=colour, ls="--", lw=1.5, label=name)
    if name:
        touch.note(ax, [Spot(x, None, x, None, f"{name.lstrip('_')}: {plain(x)}")])


def cursor(ax: Axes, x: float) -> None:
    """Mark where a control stands."""
    ax.plot([x, x], [0, 1], transform=ax.get_xaxis_transform(), color=style.TRUE, lw=1, ls=":")


def histogram(ax: Axes, samples: Floats, bins: Floats, colour: str, name: str) -> None:
    """The share of samples in each bin."""
    shares = np.histogram(np.clip(samples, bins[0], bins[-1]), bins)[0] / max(len(samples), 1)
    ax.stairs(shares, bins, fill=True, color=colour, alpha=0.65, label=name)
    spots = [
        Spot(low, 0, high, share, f"{name}, {plain(low)} to {plain(high)}: {share:.1%}")
        for low, high, share in zip(bins.round(9), bins[1:].round(9), shares, strict=False)
        if share
    ]
    touch.note(ax, spots)


def bars(
    ax: Axes,
    heights: ArrayLike,
    colour: str | list[str],
    name: str,
    shift: float = 0,
    width: float = 0.8,
    *,
    names: Sequence[str] = (),
    picks: str = "",
) -> None:
    """Bars at 1, 2, 3, …. `names` names each for its readout, and a click sets control `picks`."""
    y = np.asarray(heights, float)
    x = np.arange(1, len(y) + 1) + shift
    columns(ax, x, y, width, colour, label=name)
    if len(y) <= 8:
        ax.set_xticks(range(1, len(y) + 1))
    ax.autoscale_view()
    names = names or [f"{ax.get_xlabel()} = {i + 1}" for i in range(len(y))]
    texts = [f"{each}: {name.lstrip('_')} {plain(h)}" for each, h in zip(names, y, strict=True)]
    keys = [{picks: i + 1} if picks else {} for i in range(len(y))]
    edges = x - width / 2, 0 * y, x + width / 2, y
    touch.note(ax, [Spot(*spot) for spot in zip(*edges, texts, keys, strict=True)])


def columns(ax: Axes, x: np.ndarray, y: Floats, width: Any, colour: Any, **look: Any) -> None:
    """Plain upright boxes, drawn as one artist."""
    corners = [x[:, None] + np.array([-1, -1, 1, 1]) * width / 2, y[:, None] * [0, 1, 1, 0]]
    shapes = PolyCollection(list(np.stack(corners, axis=-1)), facecolors=colour, lw=0, **look)
    shapes.sticky_edges.y.append(0)
    ax.add_collection(shapes)


def beam(ax: Axes, y: float, value: float, colour: str, name: str) -> None:
    """One horizontal bar, just under line y."""
    ax.barh(y + 0.2, value, 0.33, color=colour)
    touch.note(ax, [Spot(None, y - 0.45, None, y + 0.45, f"{name}: {plain(value)}")])
