"""The two-wing world as a floor plan."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ...checks import Floats
from ...mdp import MDP
from ...worlds.wings import HALL, ROOMS, guest_rooms
from . import style


def floor_plan(ax: Axes, mdp: MDP, title: str, chosen: int = 0) -> None:
    """Seven rooms, one-way doors, and a dot for each guest; guest `chosen` is a star."""
    style.label(ax, title)
    ax.set(xlim=(-0.55, 6.55), ylim=(-0.05, 1.45), xticks=[], yticks=[])
    ax.spines[:].set_visible(False)
    rooms = guest_rooms(mdp)
    across = max(3, int(np.ceil(np.sqrt(np.bincount(rooms).max() / 2))))
    for s, name in enumerate(ROOMS):
        ax.add_patch(Rectangle((s - 0.5, 0), 1, 1, fill=False, ec=style.OTHER, lw=1.5, zorder=2))
        ax.text(s, 1.03, name, ha="center", va="bottom")
    seat = np.array([np.sum(rooms[:m] == rooms[m]) for m in range(mdp.M)])
    x = rooms + ((seat % across + 0.5) / across - 0.5) * 0.8
    x = np.where(np.bincount(rooms)[rooms] == 1, rooms, x)  # a lone guest sits in the middle
    y = 0.9 - (seat // across) * 0.4 / across
    ax.plot(x, y, "o", color=style.TRUE, ms=17 / across, mew=0)
    ax.plot(x[chosen], y[chosen], "*", color=style.WEIGHT, mec=style.TRUE, ms=20)
    for side, name in [(-1, "west wing"), (1, "east wing")]:
        ax.text(HALL + 2 * side, 1.25, name, ha="center", va="bottom", color="#555555")
        door = {"arrowstyle": "-|>", "color": style.TRUE, "lw": 1.5}
        ax.annotate("", (HALL + 0.85 * side, 0.1), (HALL + 0.15 * side, 0.1), arrowprops=door)
    ax.plot(HALL, 0.35, "s", color="white", mec=style.TRUE, mew=2, ms=14)  # the robot
    ax.plot([HALL - 0.06, HALL + 0.06], [0.36, 0.36], "o", color=style.TRUE, ms=2.5)


def time_spent(ax: Axes, shares: Floats) -> None:
    """Fill each room of a floor plan in proportion to shares (S,) of the robot's time."""
    ax.bar(range(len(shares)), 0.98 * shares / shares.max(), 1, color=style.VISITS, alpha=0.45)
