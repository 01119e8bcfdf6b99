"""The two-wing world as a floor plan."""

import numpy as np
from matplotlib.axes import Axes

from ...checks import Floats
from ...mdp import MDP
from ...worlds.wings import HALL, ROOMS, guest_rooms
from . import curves, marks, style, touch
from .heat import FRAME
from .touch import Spot

FLOOR = 0.3  # the height at which the robot walks
FULL = 0.5  # the share of the robot's time that fills a room to the top


def floor_plan(ax: Axes, mdp: MDP, title: str, chosen: int = 0) -> None:
    """Seven rooms, one-way doors and the guests. Guest `chosen` is large and pink."""
    style.label(ax, title)
    ax.set(xlim=(-0.55, 6.55), ylim=(-0.05, 1.45), xticks=[], yticks=[])
    ax.spines[:].set_visible(False)
    for s, name in enumerate(ROOMS):
        ax.text(s, 1.03, name, ha="center", va="bottom", gid=FRAME)
    walls = np.repeat(np.arange(len(ROOMS) + 1) - 0.5, 3), np.tile([0, 1, np.nan], len(ROOMS) + 1)
    ax.plot(*walls, [-0.5, 6.5], [0, 0], [-0.5, 6.5], [1, 1], color=style.OTHER, lw=1.5)
    for side, name in [(-1, "west wing"), (1, "east wing")]:
        ax.text(HALL + 2 * side, 1.25, name, ha="center", va="bottom", color="#555", gid=FRAME)
        ax.plot(HALL + 0.5 * side, 0.1, marker=" ><"[side], color=style.TRUE, ms=9)  # a door
    rooms = guest_rooms(mdp)
    across = max(2, int(np.ceil(np.sqrt(np.bincount(rooms).max() / 1.6))))
    seat = np.array([np.sum(rooms[:m] == rooms[m]) for m in range(mdp.M)])
    x = rooms + ((seat % across + 0.5) / across - 0.5) * 0.86
    x = np.where(np.bincount(rooms)[rooms] == 1, rooms, x)  # a lone guest sits in the middle
    y = 0.97 - (seat // across + 0.5) * 0.36 / across
    ax.plot(x, y, ls="", marker=marks.GUEST, color=style.TRUE, ms=27 / across, mew=0)
    ax.plot(x[chosen], y[chosen], marker=marks.GUEST, color=style.WEIGHT, mec=style.TRUE, ms=19)
    w, h = 0.43 / across, 0.18 / across
    guests = [
        Spot(x[m] - w, y[m] - h, x[m] + w, y[m] + h, name, {"reward": m + 1, "home": rooms[m]})
        for m, name in enumerate(mdp.layout.rewards)
    ]
    counts = np.bincount(rooms, minlength=len(ROOMS))
    words = [f"{n or 'no'} guest{'s' * int(n != 1)}" for n in counts]
    touch.note(ax, guests, _rooms(words), walk=FLOOR)


def time_spent(ax: Axes, visits: Floats) -> None:
    """Fill each room of a floor plan in proportion to its share of visits (S,)."""
    shares = visits / visits.sum()
    curves.columns(
        ax, np.arange(len(ROOMS)), (shares / FULL).clip(0, 1), 1, style.VISITS, alpha=0.4
    )
    touch.note(ax, _rooms([f"{share:.0%} of the practice" for share in shares]))


def guest_in(mdp: MDP, room: int, after: int) -> int:
    """The room's next guest after guest `after`, or that same one if the room is empty."""
    there = np.flatnonzero(guest_rooms(mdp) == room).tolist()
    return next((m for m in there if m > after), there[0] if there else after)


def _rooms(words: list[str]) -> list[Spot]:
    return [
        Spot(s - 0.5, 0, s + 0.5, 1, f"{name}: {words[s]}", {"state": s})
        for s, name in enumerate(ROOMS)
    ]
