"""What a lab's author writes: controls in, and a picture, a caption and key numbers out.

A lab subclasses `Lab`, in base.py, which adds when each of these is called. They read the controls
from `self.v`, and what `compute` returned from `self.result`.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, Generic, TypeVar

import ipywidgets as widgets

from ..plots.layout import FigureLayout
from ..scenes.scene import Scene
from .controls import Control
from .robot import Walk

Result = TypeVar("Result")
Numbers = Mapping[str, float | str]


class Definition(Generic[Result]):
    title: str
    controls: Sequence[Control]
    panels: ClassVar[Sequence[Sequence[float]]] = ((1, 1),)  # relative widths, row by row
    size: ClassVar[tuple[float, float]] = (10.4, 3.5)  # inches
    gap: ClassVar[float] = 0.85
    files: ClassVar[Mapping[str, str]] = {"PNG": "png", "PDF": "pdf", "CSV": "csv"}
    cached: ClassVar[int] = 4  # results kept, so that moving back is instant
    ghosts: ClassVar[bool] = True  # whether the curves from before a move stay, faintly
    touches: ClassVar[Sequence[str]] = ()  # keys that `pick` takes, besides the controls' names
    keys: ClassVar[Mapping[str, str]] = {}  # keyboard keys, and the buttons that they press
    beats: ClassVar[Sequence[str]] = ()  # of its scene, if it has one; steps may name them

    def compute(self) -> Result:
        """The slow part. It should call `progress`, `follow` or `peek`, where it can be stopped."""
        raise NotImplementedError

    draw: Callable[..., None]  # takes one Axes for each panel, and draws the background

    def _no_overlay(self, *axes: object) -> None:
        """`overlay` is like `draw`, for whatever a scrubber moves. It must not change limits."""

    overlay: Callable[..., None] = _no_overlay

    def scene(self, narrow: bool) -> Scene | None:
        """A moving drawing to show in place of the panels. `narrow` asks for a phone's layout."""
        return None

    def caption(self) -> str:
        raise NotImplementedError

    def numbers(self) -> Numbers:
        raise NotImplementedError

    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {}

    def extra_widgets(self) -> list[widgets.Widget]:
        return []

    def warning(self) -> str:
        """A doubt about the input, to show above a picture that still holds."""
        return ""

    def pictured(self) -> bool:
        """Whether this result has anything to draw."""
        return True

    def walk(self) -> Walk:
        """An episode for the robot to act out as this picture appears."""
        return []

    def query(self) -> str:
        """The query string of a link that restores this state, if the lab offers one."""
        return ""

    def layout(self) -> FigureLayout:
        return FigureLayout(self.panels, *self.size, self.gap)
