"""What every lab shares: controls in, and a picture, a caption and key numbers out."""

import json
import weakref
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from time import monotonic
from types import SimpleNamespace
from typing import Any, ClassVar, Generic, TypeVar

import ipywidgets as widgets

from . import cells, messages, tables
from .bar import Bar
from .canvas import Canvas
from .controls import Control, Redo, Scrubber
from .screen import Screen, formatted
from .still import Still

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

    def warning(self) -> str:
        """A doubt about the input, to show above a picture that still holds."""
        return ""

    def state(self) -> dict[str, Any]:
        """What `restore` needs to bring this lab back in a new kernel, as JSON can hold it."""
        return vars(self.v)

    def restore(self, state: dict[str, Any]) -> None:
        self.set(**state)

    def __init__(self, /, **values: object) -> None:
        self.bar = Bar(self.controls)
        self.inputs = self.bar.inputs
        self.screen = Screen(files=[*map(list, self.files.items())], parts=self.bar.ids())
        self.canvas, self.still = Canvas(self.panels, self.size, self.gap), Still(self.screen)
        self._cache: OrderedDict[tuple[object, ...], Result] = OrderedDict()
        self._quiet, self._told = False, 0.0
        me = weakref.proxy(self)  # widgets live until closed, so they must not keep the lab alive
        self.screen.on_msg(lambda _, message, __: messages.answer(me, message))
        for control in self.controls:
            self.inputs[control.name].observe(lambda _, c=control: me._moved(c.redo), "value")
        self.bar.add_buttons(self.buttons(), lambda b: me.buttons()[b](), self.extra_widgets())
        self.widget = widgets.VBox([self.bar, self.screen]).add_class("omrl-lab")
        self.widget.add_class(f"omrl-live-{self.screen.model_id}")
        weakref.finalize(self, cells.close, self.widget).atexit = False
        cells.hold(self)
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

        with self.updating():
            move(scrubbers=False)
            self._compute()
            move(scrubbers=True)  # their ranges depend on the result
            self._show(self.draw)
        self.screen.notice = " ".join([*refused[:8], self.screen.notice]).strip()

    def reset(self) -> None:
        """Put every control back to its default."""
        with self.updating():
            for control in self.controls:
                self.inputs[control.name].value = control.default
        self.set()

    def refresh(self, redo: Redo = "compute") -> None:
        """Repeat the steps from `redo` on."""
        if self.screen.error:  # the result and the background may both be out of date
            redo = "compute"
        with self.updating():
            if redo == "compute":
                self._compute()
            self._show(None if redo == "overlay" else self.draw)

    def progress(self, fraction: float) -> None:
        if monotonic() - self._told > 0.2:
            self.screen.progress, self._told = fraction, monotonic()

    def export(self, ending: str) -> bytes:
        """The figure as "png" or "pdf", or the numbers as "csv"."""
        if ending != "csv":
            return self.canvas.save(ending)
        return tables.lab_csv(vars(self.v), self.numbers(), self.result, self.canvas.axes)

    def _moved(self, redo: Redo) -> None:
        if not self._quiet:
            self.refresh(redo)

    @contextmanager
    def updating(self) -> Iterator[None]:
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
            self.screen.state = json.dumps(self.state())

    def _fail(self, message: str) -> None:
        self.screen.error, self.screen.caption, self.screen.numbers = message, "", []
        self.screen.notice = ""
        self.still.keep(repr(self))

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
            screen.error, screen.notice, screen.progress = "", self.warning(), -1
        if draw:  # a scrubber's frames are too many to save; the browser asks when they stop
            self.still.keep(repr(self))

    def query(self) -> str:
        """The query string of a link that restores this state, if the lab offers one."""
        return ""

    def __repr__(self) -> str:
        facts = "; ".join(f"{name} = {value}" for name, value in self.screen.numbers)
        return f"{self.title}: {self.screen.error or facts}"

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self.still.bundle(repr(self))
        return self.widget._repr_mimebundle_() | data, metadata

    def _ipython_display_(self) -> None:
        cells.hold(self)
        self.screen.origin = f"{self.title} {self.screen.state}"
        self.still.show(repr(self), self.widget)
