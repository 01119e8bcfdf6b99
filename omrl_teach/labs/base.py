"""What every lab shares: controls in, and a picture, a caption and key numbers out."""

import re
from base64 import b64encode
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from time import monotonic
from types import SimpleNamespace
from typing import Any, ClassVar, Generic, TypeVar

import ipywidgets as widgets

from ..run import Run
from . import tables
from .canvas import Canvas
from .controls import Control, Redo, Scrubber
from .screen import Screen

Result = TypeVar("Result")
Numbers = Mapping[str, float | str]


class Lab(Generic[Result]):
    """A subclass lists its `controls` and defines the steps below.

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
    result: Result

    draw: Callable[..., None]  # takes one Axes for each panel, and draws the background

    def compute(self) -> Result:
        """The slow part. It may tell `self.progress` the fraction done."""
        raise NotImplementedError

    def _no_overlay(self, *axes: object) -> None:
        """`overlay` is like `draw`, for whatever a scrubber moves. It must not change limits."""

    overlay: Callable[..., None] = _no_overlay

    def caption(self) -> str:
        raise NotImplementedError

    def numbers(self) -> Numbers:
        raise NotImplementedError

    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {}

    def extra_widgets(self) -> list[widgets.Widget]:
        return []

    def __init__(self, **values: object) -> None:
        self.inputs = {control.name: control.build() for control in self.controls}
        self.screen = Screen(files=[list(pair) for pair in self.files.items()])
        self.screen.on_msg(lambda _, message, __: self._send(message.get("download")))
        self.canvas = Canvas(self.panels, self.size, self.gap)
        self._cache: OrderedDict[tuple[object, ...], Result] = OrderedDict()
        self._quiet, self._told = False, 0.0
        for control in self.controls:
            self.inputs[control.name].observe(partial(self._moved, control.redo), "value")
        self.widget = widgets.VBox([self._control_bar(), self.screen]).add_class("omrl-lab")
        self.set(**values)

    @property
    def v(self) -> SimpleNamespace:
        return SimpleNamespace(**{name: widget.value for name, widget in self.inputs.items()})

    def set(self, /, **values: object) -> None:
        """Move controls and redraw once. A value that is refused is reported on the page."""
        known = {control.name: control for control in self.controls}
        refused = [f"There is no control {name[:40]!r}." for name in values if name not in known]

        def move(scrubbers: bool) -> None:
            for name, control in known.items():
                if name in values and isinstance(control, Scrubber) == scrubbers:
                    try:
                        self.inputs[name].value = control.accept(values[name], self.inputs[name])
                    except ValueError as error:
                        refused.append(str(error))

        with self._updating():
            move(scrubbers=False)
            self._compute()
            move(scrubbers=True)  # their ranges depend on the result
            self._show(self.draw)
        self.screen.notice = " ".join(refused[:8])

    def reset(self) -> None:
        """Put every control back to its default."""
        with self._updating():
            for control in self.controls:
                self.inputs[control.name].value = control.default
        self.set()

    def refresh(self, redo: Redo = "compute") -> None:
        """Repeat the steps from `redo` on."""
        if self.screen.error:  # the result and the background may both be out of date
            redo = "compute"
        with self._updating():
            if redo == "compute":
                self._compute()
            self._show(None if redo == "overlay" else self.draw)

    def progress(self, fraction: float) -> None:
        if monotonic() - self._told > 0.2:
            self.screen.progress, self._told = fraction, monotonic()

    def export(self, ending: str) -> bytes:
        """The figure as "png" or "pdf", or the numbers as "csv"."""
        return tables.to_csv(self.rows()) if ending == "csv" else self.canvas.save(ending)

    def rows(self) -> Iterator[tables.Row]:
        """The rows of the CSV download."""
        yield from (("control", name, "", value) for name, value in vars(self.v).items())
        yield from (("key number", name, "", value) for name, value in self.numbers().items())
        if isinstance(self.result, Run):
            yield from tables.run_rows(self.result)
        else:
            yield from tables.plotted_rows(self.canvas.axes)

    def _moved(self, redo: Redo, change: object) -> None:
        if not self._quiet:
            self.refresh(redo)

    @contextmanager
    def _updating(self) -> Iterator[None]:
        """Mute the controls' callbacks, and put any error on the page."""
        self._quiet = True
        try:
            yield
        except KeyboardInterrupt:
            self._fail("Interrupted. Move a control to go on.")
        except Exception as error:
            named = isinstance(error, ValueError)  # our own messages need no prefix
            self._fail(str(error) if named else f"{type(error).__name__}: {error}")
        finally:
            self._quiet, self.screen.progress = False, -1

    def _fail(self, message: str) -> None:
        self.screen.error, self.screen.caption, self.screen.numbers = message, "", []

    def _compute(self) -> None:
        self.screen.progress, self._told = 0, monotonic()
        key = tuple(self.inputs[c.name].value for c in self.controls if c.redo == "compute")
        self.result = self._cache.pop(key) if key in self._cache else self.compute()
        self._cache[key] = self.result
        if len(self._cache) > self.cached:
            self._cache.popitem(last=False)
        for control in self.controls:
            if isinstance(control, Scrubber):
                control.fit(self.inputs[control.name], self.result)

    def _show(self, draw: Callable[..., None] | None) -> None:
        png, caption, screen = self.canvas.paint(draw, self.overlay), self.caption(), self.screen
        titles = "; ".join(ax.get_title("left") for ax in self.canvas.axes)
        numbers = [[name, formatted(value)] for name, value in self.numbers().items()]
        with screen.hold_sync():  # one message, so the picture and its words change together
            screen.png, screen.alt = png, f"{self.title}. Panels: {titles}. {caption}"
            screen.caption, screen.numbers, screen.query = caption, numbers, self.query()
            screen.error, screen.notice, screen.progress = "", "", -1

    def query(self) -> str:
        """The query string of a link that restores this state, if the lab offers one."""
        return ""

    def _send(self, ending: object) -> None:
        if isinstance(ending, str) and ending in self.files.values() and not self.screen.error:
            name = re.sub(r"[^a-z0-9]+", "-", self.title.lower()).strip("-")
            with self._updating():
                self.screen.offer(f"{name}.{ending}", self.export(ending))

    def _control_bar(self) -> widgets.Box:
        items = []
        for control in self.controls:
            items.append(widget := self.inputs[control.name].add_class(f"omrl-{control.name}"))
            if isinstance(control, Scrubber) and control.play:
                play = widgets.Play(widget.value, min=1, max=widget.max, interval=250)
                play.show_repeat = False
                widgets.dlink((widget, "max"), (play, "max"))
                widgets.jslink((widget, "value"), (play, "value"))
                items.append(play)
        buttons = []
        for label, action in self.buttons().items():
            buttons.append(button := widgets.Button(description=label))
            button.on_click(lambda _, action=action: action())
        buttons += self.extra_widgets()
        if buttons:
            items.append(widgets.Box(buttons).add_class("omrl-buttons"))
        self.bar = widgets.Box(items).add_class("omrl-controls")
        return self.bar

    def __repr__(self) -> str:
        facts = "; ".join(f"{name} = {value}" for name, value in self.screen.numbers)
        return f"{self.title}: {self.screen.error or facts}"

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, a picture for readers with no kernel, and a line for nbval."""
        data = {**self.widget._repr_mimebundle_(), "text/plain": repr(self)}
        if self.screen.png:
            data["image/png"] = b64encode(self.screen.png).decode()
        return data, {"image/png": {"alt": self.screen.alt, "caption": self.screen.caption}}


def formatted(value: float | str) -> str:
    """Whole numbers in full, and others to three decimals."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{round(value, 3) + 0.0:,.3f}".replace("-", "−")  # adding 0.0 turns −0 into 0
    return f"{value:,}"
