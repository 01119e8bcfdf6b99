"""A world as a board: a grid seen from above, or else states across and steps downwards.

`board` draws the frame; `shade` and `arrows` add to it, so they can be redrawn alone.
"""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from ...checks import Bools, Floats, Ints
from ...mdp import MDP
from . import style


def board(ax: Axes, mdp: MDP, title: str, note: str = "", steps: bool = True) -> None:
    """The frame of a map."""
    if not mdp.layout.cells:
        return table(ax, mdp, title, note, steps)
    rows, columns = _grid_shape(mdp)
    style.label(ax, title, note)
    ax.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5), xticks=[], yticks=[], aspect=1)
    ax.set_anchor("NW")
    ax.spines[:].set_visible(False)


def table(ax: Axes, mdp: MDP, title: str, note: str = "", steps: bool = True) -> None:
    """The frame of a table with a column for each state and a line for each step."""
    style.label(ax, title, note, "step h" if steps else "")
    ax.set(xlim=(-0.5, mdp.S - 0.5), ylim=(mdp.H + 0.5, 0.5))
    names = [f"{s}" for s in range(mdp.S)] if mdp.layout.cells else mdp.layout.states
    width = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi  # in inches
    crowding = 0.1 * sum(len(name) + 0.7 for name in names) / width
    every = int(np.ceil(crowding + 0.1))
    ax.set_xticks(range(0, mdp.S, every), names[::every])
    ax.set_yticks(range(1, mdp.H + 1, 1 + mdp.H // 7))
    ax.spines[:].set_visible(False)


def shade(ax: Axes, mdp: MDP, values: Floats, colour: str, top: float | None = 1) -> None:
    """Colour a map by values (H, S), fully at `top` (None: at the largest). A grid sums steps."""
    if not mdp.layout.cells:
        return _mesh(ax, _tint(values / (top or values.max() or 1), colour), first_row=1)
    total = values.sum(axis=0)
    image = np.full((*_grid_shape(mdp), 3), 0.4)  # walls
    image[tuple(np.transpose(mdp.layout.cells))] = _tint(total / (total.max() or 1), colour)
    _mesh(ax, image, first_row=0)
    for (row, column), name in zip(mdp.layout.cells, mdp.layout.states, strict=True):
        if len(name) == 1:
            _stamp(ax, [column - 0.31], [row - 0.3], name, 0.28 * _cell_points(ax))


def arrows(ax: Axes, mdp: MDP, policy: Ints, d: Floats) -> None:
    """Mark a policy (H, S) where its occupancy d (H, S) says that it can be.

    A grid cell shows the action of the step at which the policy is most often there.
    """
    if mdp.layout.cells:
        h, (y, x) = d.argmax(axis=0), np.transpose(mdp.layout.cells)
        actions, there = policy[h, np.arange(mdp.S)], d.max(axis=0) > 0.005
    else:
        actions, there, (y, x) = policy, d > 0, np.mgrid[1 : mdp.H + 1, : mdp.S]
    size = min((0.45 if mdp.layout.cells else 0.62) * _cell_points(ax), 20)
    for a, glyph in enumerate(mdp.layout.actions):
        marked = there & (actions == a)
        _stamp(ax, x[marked], y[marked], glyph, size * (0.4 if glyph == "•" else 1))


def row_counts(
    ax: Axes, counts: Ints, top: float, marked: Bools | None = None, colour: str = style.VISITS
) -> None:
    """Fill a `table` with counts (H, S, A), a stripe for each action; dot the marked rows."""
    H, S, A = counts.shape
    strength = np.log1p(counts.reshape(H, S * A)) / np.log1p(max(top, 1))
    _mesh(ax, _tint(strength, colour, curve=1), first_row=1, width=1 / A)
    gaps = np.repeat(np.arange(S - 1) + 0.5, 3)
    ax.plot(gaps, np.tile([0.5, H + 0.5, np.nan], S - 1), color="white", lw=min(3, 30 / S))
    if marked is not None:
        h, s, a = np.nonzero(marked)
        size = np.clip(90 / (S * A), 1.5, 4.5)
        ax.plot(s - 0.5 + (a + 0.5) / A, h + 1, "o", color=style.TRUE, ms=size, mew=0)


def cell_numbers(ax: Axes, values: Floats, first_step: int = 0) -> None:
    """Write values (H, S) on a `table`, from `first_step` on."""
    for (h, s), value in np.ndenumerate(values[first_step:]):
        ax.text(s, first_step + h + 1, f"{value:.1f}", ha="center", va="center")


def _grid_shape(mdp: MDP) -> tuple[int, int]:
    rows, columns = np.max(mdp.layout.cells, axis=0) + 1
    return int(rows), int(columns)


def _tint(strength: Floats, colour: str, curve: float = 0.5) -> Floats:
    """From pale grey to `colour`. The root keeps small shares visible."""
    mix = np.clip(strength, 0, 1)[..., None] ** curve
    return (1 - mix) * 0.96 + mix * np.array(to_rgb(colour))


def _mesh(ax: Axes, image: Floats, first_row: int, width: float = 1) -> None:
    y, x = np.mgrid[: image.shape[0] + 1, : image.shape[1] + 1]
    corners = np.stack([x * width - 0.5, y + first_row - 0.5], axis=-1)
    edges = "white" if width == 1 else "none"
    mesh = QuadMesh(corners, facecolors=image.reshape(-1, 3), edgecolors=edges, linewidths=0.8)
    ax.add_collection(mesh, autolim=False)


def _cell_points(ax: Axes) -> float:
    ax.apply_aspect()
    origin, corner = ax.transData.transform([(0, 0), (1, 1)])
    return float(abs(corner - origin).min() * 72 / ax.figure.dpi)


def _stamp(ax: Axes, x: ArrayLike, y: ArrayLike, glyph: str, size: float) -> None:
    """Draw a glyph as a marker, which is many times quicker than one text for each place."""
    ax.plot(x, y, ls="", marker=_outline(glyph), ms=size, mew=0, color=style.TRUE)


@cache
def _outline(glyph: str) -> Path:
    path = TextPath((0, 0), glyph, prop=FontProperties(weight="bold"))
    box = path.get_extents()
    return path.transformed(Affine2D().translate(-box.x0 - box.width / 2, -box.y0 - box.height / 2))
