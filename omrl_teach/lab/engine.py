"""When a lab computes and draws, and how its page hears of it.

A call from Python returns with the finished picture. A reader's move returns at once, and leaves
a job that fills the picture in until a newer move cancels it. In the app, a lab also sleeps until
the reader comes near it.
"""

import asyncio
import json
import weakref
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from time import monotonic
from types import SimpleNamespace
from typing import Any, ClassVar, Generic, TypeVar

import ipywidgets as widgets

from . import cells, kernel, messages
from .bar import Bar
from .controls import Control, Redo
from .jobs import Job
from .still import live_output
from .view import View

Result = TypeVar("Result")
DEPTH = ("overlay", "draw", "compute")


class Engine(Generic[Result]):
    """The half of `Lab` that its subclasses leave alone."""

    title: ClassVar[str]
    controls: Sequence[Control]
    cached: ClassVar[int]
    _result: Result

    def compute(self) -> Result:
        """The slow part. It should call `progress`, `follow` or `peek`, where it can be stopped."""
        raise NotImplementedError

    def state(self) -> dict[str, Any]:
        """What `restore` needs to bring this lab back in a new kernel, as JSON can hold it."""
        return self.bar.settled()

    def __init__(self, /, **values: object) -> None:
        me: Any = weakref.proxy(self)  # widgets live until closed, and must not keep it alive
        self.bar: Bar = Bar(self.controls, lambda control: me._moved([control]))
        self.view: View = View(me, f"{self.title} {json.dumps(values, default=str)}")
        self.inputs, self.screen = self.bar.inputs, self.view.screen
        self._cache: OrderedDict[tuple[object, ...], Result] = OrderedDict()
        self._job: Job | None = None
        self._has = ""  # for the present controls, `_result` is "whole", a "part", or nothing
        self._quiet, self._told = False, 0.0
        self.screen.on_msg(lambda _, message, __: messages.answer(me, message))
        self.bar.add_buttons(me.buttons(), lambda b: me.press(b), me.extra_widgets())
        self.widget = widgets.VBox([self.bar, self.screen]).add_class("omrl-lab")
        self.widget.add_class(f"omrl-live-{self.screen.model_id}")
        kernel.listen(self.widget)
        weakref.finalize(self, cells.close, self.widget).atexit = False
        cells.hold(self)
        self._place(values)
        if not cells.in_voila():
            self.refresh()

    @property
    def v(self) -> SimpleNamespace:
        return SimpleNamespace(**self.bar.values(self._result if self._has == "part" else None))

    @property
    def result(self) -> Result:
        """A caller from outside never gets a part of one, or that of other controls."""
        if not self._quiet:
            if self._has != "whole" and not self.screen.error:
                self.refresh()
            if self.screen.error:
                raise ValueError(self.screen.error)
        return self._result

    @property
    def ready(self) -> bool:
        """Whether the picture is of the present controls, if perhaps unfinished."""
        return bool(self._has) and not self.screen.error

    def set(self, /, **values: object) -> None:
        """Move controls and redraw once. A value that is refused is reported on the page."""
        self._place(values)
        self.view.forget()
        self.refresh()

    def move(self, values: Mapping[str, object]) -> None:
        """Move controls as a reader does."""
        before = vars(self.v)
        self._place(values)
        if self._has == "whole":
            with self.updating():
                self.bar.fit(self._result)
        self._moved([c for c in self.bar.controls if vars(self.v)[c.name] != before[c.name]])

    def reset(self) -> None:
        """Put every control back to its default."""
        with self.updating():
            for control in self.bar.controls:
                self.inputs[control.name].value = control.default
        self.set()

    def refresh(self, redo: Redo = "compute", wait: bool = True) -> None:
        """Repeat the steps from `redo` on."""
        if self.screen.error or not (self._has or self._job):  # there is nothing to draw again
            redo = "compute"
        if redo != "compute":
            with self.updating():
                if self._has:
                    self._show(redo)
            return
        key = tuple(self.inputs[c.name].value for c in self.controls if c.redo == "compute")
        self._has = ""
        work = partial(self._cache.get, key) if key in self._cache else self.compute
        self.start(work, partial(self._finish, key), wait or key in self._cache)

    def start(self, work: Callable[[], Any], then: Callable[[Any], None], wait: bool) -> None:
        """Do `work` in place of any other, and hand its result to `then`."""
        self._cancel()
        with suppress(RuntimeError):  # outside a kernel there is no loop to come back from
            if not wait and asyncio.get_running_loop():
                self._job = Job(work, then)
        if self._job:
            return self._advance(self._job)
        with self.updating():
            self.screen.progress = 0
            then(work())

    def offer(self, words: str, so_far: Callable[[], Result]) -> None:
        """Say that `so_far()` makes a result that can be drawn already, and what it has."""
        if job := self._job:
            job.words, job.so_far = words, so_far

    def progress(self, fraction: float) -> None:
        """Say how far `compute` is."""
        if job := self._job:
            job.fraction = fraction
            job.pause()
        elif monotonic() - self._told > 0.2:
            self.screen.progress, self._told = fraction, monotonic()

    def pause(self, *_: object) -> None:
        """Let the kernel hear the reader, if it is time to."""
        if self._job:
            self._job.pause()

    @contextmanager
    def updating(self) -> Iterator[None]:
        """Mute the controls' callbacks, and put any error on the page."""
        was, self._quiet = self._quiet, True
        try:
            with self.reporting():
                yield
        finally:
            self._quiet = was
            with self.screen.hold_sync():
                self.screen.progress = self._job.fraction if self._job else -1
                self.screen.state = json.dumps(self.state())

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Put any error on the page in plain words, and its traceback in the log."""
        try:
            yield
        except KeyboardInterrupt:
            self._fail("Interrupted. Move a control to go on.")
            raise  # so that Run All stops
        except (Exception, SystemExit) as error:
            kernel.log(error)
            named = isinstance(error, ValueError) and str(error)  # our own need no prefix
            self._fail(named or f"{type(error).__name__}: {error}")

    def _place(self, values: Mapping[str, object]) -> None:
        with self.updating():
            self.bar.place(values)

    def _moved(self, controls: list[Control]) -> None:
        if controls and not self._quiet:
            self.view.remember(controls)
            self.refresh(max((c.redo for c in controls), key=DEPTH.index), wait=False)

    def _advance(self, job: Job) -> None:
        if job is not self._job:
            return
        with self.updating():
            job.advance()
            if job.done:
                self._job = None
                return job.then(job.result)
            kernel.soon(partial(self._advance, job))
            if job.so_far and job.worth_showing():
                began = monotonic()
                self._result, self._has, job.so_far = job.so_far(), "part", None
                self.bar.fit(self._result, whole=False)
                self.view.show_part("draw", job.fraction, job.words)
                job.show_at = job.worked + max(0.3, 3 * (monotonic() - began))
            elif not self._has:
                self.screen.so_far = ""  # any part on the screen is of an older job

    def _finish(self, key: tuple[object, ...], result: Result) -> None:
        self._result, self._has = result, "whole"
        self._cache.pop(key, None)
        self._cache[key] = result
        if len(self._cache) > self.cached:
            self._cache.popitem(last=False)
        self.bar.fit(result)
        self._show("draw")

    def _show(self, redo: Redo) -> None:
        if self._has == "part" and self._job:
            self.view.show_part(redo, self._job.fraction, self.screen.so_far)
        else:
            self.view.show(redo, self.bar.refusals())

    def _cancel(self) -> None:
        if job := self._job:
            self._job = None
            job.cancel()

    def _fail(self, message: str) -> None:
        self._cancel()
        self.view.show_error(message, self.bar.refusals())

    def __repr__(self) -> str:
        with suppress(ValueError):  # there is no result after an error
            self.result  # noqa: B018 (asking for it finishes the lab)
        return self.view.summary()

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self.view.still.bundle(repr(self))
        return live_output(self.widget) | data, metadata

    def _ipython_display_(self) -> None:
        cells.hold(self)
        self.view.still.show(self.view.summary(), self.widget)
