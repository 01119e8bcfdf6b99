"""The lower bound's world, and its decoder's table."""

import numpy as np
from matplotlib.axes import Axes

from ...checks import Floats
from ...widgets.plots import style
from .hard import ROOT, WAIT, HardWorld


def signs(tilts: Floats) -> list[str]:
    return [style.VISITS if tilt > 0 else style.OTHER for tilt in tilts]


def tree(ax: Axes, world: HardWorld, t: int, x: int, a: int) -> None:
    """The waiting state, the tree and the absorbing states, with the route to (t, x) picked out."""
    style.label(ax, "Wait, choose a leaf, take one chance")
    ax.set(xlim=(-0.1, 1), ylim=(world.depth + 1.9, -1.5))
    ax.set_axis_off()
    n, tilt = world.leaves, world.v[a, world.hidden[t, x, a]]
    place = {WAIT: (0.5, -1.0)}
    for s in range(ROOT, 2 * n):
        level = s.bit_length() - 1
        place[s] = ((s - 2**level + 0.5) / 2**level, level)
    route = {(n + x) >> i for i in range(world.depth + 2)}
    for s, (across, down) in place.items():
        colour = style.WEIGHT if s in route else style.FAINT
        ax.plot(
            *zip(place[s // 2], place[s], strict=True),
            color=colour,
            lw=4 if s in route else 2,
            zorder=1,
        )
        ax.plot(across, down, "o", color="white", mec=colour, mew=2.5, ms=24)
        ax.text(
            across, down, "w" if s == WAIT else f"{s - n + 1}" * (s >= n), ha="center", va="center"
        )
    ax.text(0.56, -1, f"↺ leave at step {t + 1}", va="center")
    bottom = world.depth + 1.4
    for y, colour in enumerate(signs(tilt)):
        across = (y + 0.5) / len(tilt)
        ax.plot([place[n + x][0], across], [world.depth, bottom], color=colour, lw=1.3, zorder=1)
        ax.plot(across, bottom, "s", color="white", mec=colour, mew=2.5, ms=22)
        ax.text(across, bottom, "+" if tilt[y] > 0 else "−", ha="center", va="center")
    for down, name in [(-1, "waiting"), (world.depth, "leaves"), (bottom, "absorbing")]:
        ax.text(-0.25, down, name, va="center", color="#555555")


def comparisons(ax: Axes, lam: Floats, title: str) -> None:
    """lam[j, j′], coloured where it is above 1/2."""
    style.label(ax, title, "the other action's candidate j′", "candidate j", whole="xy")
    edges = np.arange(len(lam) + 1) + 0.5
    for (j, k), chance in np.ndenumerate(lam):
        colour = style.WEIGHT if chance > 1 / 2 else "#F2F2F2"
        ax.fill(edges[[k, k + 1, k + 1, k]], edges[[j, j, j + 1, j + 1]], fc=colour, ec="white")
        ax.text(k + 1, j + 1, f"{chance:.2f}", ha="center", va="center")
    ax.set(xlim=(0.5, edges[-1]), ylim=(edges[-1], 0.5))
