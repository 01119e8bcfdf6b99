"""What every lab shares: controls in, and a picture, a caption and key numbers out.

This file is what a lab's author writes. engine.py decides when each step runs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar, TypeVar

import ipywidgets as widgets

from ..checks import Ints
from ..mdp import MDP
from ..plots.layout import Layout
from . import robot, tables
from .canvas import Canvas
from .controls import Control
from .engine import Engine

Result = TypeVar("Result")
Numbers = Mapping[str, float | str]


class Lab(Engine[Result]):
    """A subclass lists its `controls`, and defines `compute` and the steps below.

    The steps read the controls from `self.v`, and what `compute` returned from `self.result`.
    Keyword arguments set controls, as `set` does.
    """

    title: ClassVar[str]
    controls: Sequence[Control]
    panels: ClassVar[Sequence[Sequence[float]]] = ((1, 1),)  # relative widths, row by row
    size: ClassVar[tuple[float, float]] = (10.4, 3.5)  # inches
    gap: ClassVar[float] = 0.85
    files: ClassVar[Mapping[str, str]] = {"PNG": "png", "PDF": "pdf", "CSV": "csv"}
    cached: ClassVar[int] = 4  # results kept, so that moving back is instant
    ghosts: ClassVar[bool] = True  # whether the curves from before a move stay, faintly
    touches: ClassVar[Sequence[str]] = ()  # keys that `pick` takes, besides the controls' names
    keys: ClassVar[Mapping[str, str]] = {}  # keyboard keys, and the buttons that they press

    _played = 0

    draw: Callable[..., None]  # takes one Axes for each panel, and draws the background

    def _no_overlay(self, *axes: object) -> None:
        """`overlay` is like `draw`, for whatever a scrubber moves. It must not change limits."""

    overlay: Callable[..., None] = _no_overlay

    def caption(self) -> str:
        raise NotImplementedError

    def numbers(self) -> Numbers:
        raise NotImplementedError

    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {}

    def press(self, label: str) -> None:
        with self.reporting():
            self.buttons()[label]()

    def extra_widgets(self) -> list[widgets.Widget]:
        return []

    def warning(self) -> str:
        """A doubt about the input, to show above a picture that still holds."""
        return ""

    def pictured(self) -> bool:
        """Whether this result has anything to draw."""
        return True

    def walk(self) -> robot.Walk:
        """An episode for the robot to act out as this picture appears."""
        return []

    def pick(self, keys: Mapping[str, Any], panel: int) -> None:
        """Answer a click on whatever has these keys, by moving the controls that they name."""
        self.move({name: value for name, value in keys.items() if name in self.inputs})

    def query(self) -> str:
        """The query string of a link that restores this state, if the lab offers one."""
        return ""

    def restore(self, state: dict[str, Any]) -> None:
        """Take back what `state` gave. A lab with more than its controls extends both."""
        self.set(**state)

    def export(self, ending: str) -> bytes:
        """The figure as "png" or "pdf", at its own size and with no ghosts; or "csv"."""
        result, canvas = self.result, Canvas(self.layout())
        canvas.paint(self.draw, self.overlay)
        if ending != "csv":
            return canvas.save(ending)
        return tables.lab_csv(vars(self.v), self.numbers(), result, canvas.axes)

    def act_out(self, mdp: MDP, policy: Ints, m: int) -> None:
        """Have the robot play a policy for reward m. The nth episode played has seed n."""
        self.view.act(robot.episode(mdp, policy, m, seed=self._played))
        self._played += 1

    def layout(self) -> Layout:
        return Layout(self.panels, *self.size, self.gap)

    def follow(self, results: Iterable[Result], total: int, unit: str) -> Result:
        """The last of `total` ever fuller results. The page shows earlier ones as they come."""
        for i, result in enumerate(results, start=1):
            self.offer(f"{i:,} of {total:,} {unit}", partial(lambda same: same, result))
            self.progress(i / total)
        return result

    def peek(self, L: int) -> dict[str, Any]:
        """Arguments for `learn`, with which the page shows a run's phases as they come."""
        phases = iter(range(1, L + 1))

        def peek(so_far: Callable[[], Result]) -> None:
            self.offer(f"{next(phases):,} of {L:,} phases", so_far)
            self.pause()

        return {"peek": peek, "progress": self.progress}
