"""Puts a lab's picture and words on its screen, at the size that the browser asks for."""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .canvas import Canvas
from .controls import Control, Redo, Scrubber
from .ghosts import Ghost
from .robot import Walk
from .screen import Screen, formatted
from .still import Still

if TYPE_CHECKING:
    from .base import Lab


class View:
    def __init__(self, lab: "Lab[Any]", origin: str) -> None:
        self.lab, self.layout = lab, lab.layout()
        self.screen = Screen(
            files=[*map(list, lab.files.items())],
            parts=lab.bar.ids(),
            picks=[*lab.bar.inputs, *lab.touches],
            shortcuts=dict(lab.keys),
            origin=origin,
        )
        self.still = Still(self.screen)
        self._first: dict[str, Any] | None = None  # the lab's state as its cell made it
        # The curves and the controls of the last whole picture, and of the one before the move.
        self._last: tuple[list[Ghost], dict[str, str]] = [], {}
        self._before = self._last

    @cached_property
    def canvas(self) -> Canvas:
        return Canvas(self.layout)

    def fit(self, across: float, down: float, ratio: float) -> bool:
        """Take the size of the browser's box, and say whether the picture must change."""
        across, down = (min(max(float(size), 280), 8000) for size in (across, down))
        layout = self.lab.layout().on_screen(across, down, min(max(float(ratio), 0.5), 3))
        if changed := layout != self.layout:
            self.layout = layout
            vars(self).pop("canvas", None)
        return changed

    def remember(self, moved: Sequence[Control]) -> None:
        """A new run keeps the last one's curves as ghosts. Another world or reward drops them."""
        if any(control.name in ("world", "env") for control in moved):
            self.forget()
        elif any(control.redo == "compute" for control in moved) and self.lab.ghosts:
            self._before = self._last
        elif any(isinstance(c, Scrubber) and c.redo == "draw" for c in moved):
            self.forget()

    def forget(self) -> None:
        self._before = [], {}

    def show(self, redo: Redo, refusals: str) -> None:
        lab, screen = self.lab, self.screen
        with screen.hold_sync():  # one message, so the picture and its words change together
            if lab.pictured():
                self._paint(redo)
                self._last = self.canvas.curves, lab.bar.shown(("compute", "draw"))
            else:
                screen.png, screen.marks, screen.moving, screen.error = b"", "", "", ""
            screen.caption, screen.query = lab.caption(), lab.query()
            screen.numbers = [[name, formatted(value)] for name, value in lab.numbers().items()]
            screen.alt = f"{lab.title}. Panels: {self._titles()}. {screen.caption}"
            screen.notice, screen.progress = f"{refusals} {lab.warning()}".strip(), -1
            screen.so_far = ""
            self.act(lab.walk())
        if redo != "overlay":  # a scrubber's frames are too many; the browser asks when they stop
            self.keep()

    def show_part(self, redo: Redo, fraction: float, words: str) -> None:
        """An unfinished picture has no numbers or caption, since they would not be the run's."""
        with (screen := self.screen).hold_sync():
            self._paint(redo)
            screen.alt = f"{self.lab.title}, after {words}. Panels: {self._titles()}."
            screen.progress, screen.so_far, screen.walk = fraction, words, ""

    def show_error(self, message: str, refusals: str) -> None:
        with (screen := self.screen).hold_sync():
            screen.error, screen.caption, screen.numbers = message, "", []
            screen.notice, screen.so_far = refusals, ""
        self.keep()

    def act(self, walk: Walk) -> None:
        """Have the robot act out an episode."""
        self.screen.walk = ""  # so that the same one can be played twice
        self.screen.walk = json.dumps(walk) if walk else ""

    def keep(self) -> None:
        """Put the picture into the output that a notebook saves."""
        settings, state = self.lab.bar.shown().items(), self.lab.state()
        self._first = self._first or state
        self.still.settings = ", ".join(f"{label} = {value}" for label, value in settings)
        self.still.origin = self.screen.origin if state == self._first else ""
        self.still.keep(self.summary())

    def summary(self) -> str:
        facts = "; ".join(f"{name} = {value}" for name, value in self.screen.numbers)
        facts = facts.replace("= ≈", "≈")
        return f"{self.lab.title}: {self.screen.error or facts}"

    def _paint(self, redo: Redo) -> None:
        lab, screen, (ghosts, then) = self.lab, self.screen, self._before
        again = redo == "overlay" and "canvas" in vars(self)
        screen.png = self.canvas.paint(None if again else lab.draw, lab.overlay, ghosts)
        screen.marks, screen.moving, screen.error = self.canvas.marks, self.canvas.moving, ""
        now = lab.bar.shown()
        changes = ", ".join(f"{name} = {was}" for name, was in then.items() if was != now[name])
        screen.ghost = f"Faint: before the move{f', with {changes}' * bool(changes)}."
        screen.ghost *= self.canvas.haunted

    def _titles(self) -> str:
        axes = self.canvas.axes if self.screen.png else []
        return "; ".join(filter(None, (ax.get_title("left") for ax in axes)))
