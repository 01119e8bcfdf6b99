"""Leads a reader through a lab's steps. web/guide.js is the other half."""

import json
from collections.abc import Mapping
from functools import partial
from types import SimpleNamespace
from typing import Any, Self

from . import cells, kernel
from .ahead import Ahead
from .controls import LAST, Control, Redo, Scrubber
from .definition import Result
from .engine import DEPTH, Engine
from .jobs import SlicedJob
from .steps import Step, Tour, parse

Key = tuple[object, ...]


class Guided(Engine[Result]):
    def __init__(self, origin: str, values: Mapping[str, object]) -> None:
        self.tour: Tour | None = None
        self._start = {control.name: control.default for control in self.controls} | dict(values)
        self._arriving = False  # whether the step's button or ▶ waits for its picture
        self._unseen = False  # whether to skip drawing, since more presses follow
        self._settled: dict[str, Any] = {}  # the controls, as the step left them
        self._ahead: Ahead | None = None
        super().__init__(origin)

    def guide(self, steps: str) -> Self:
        """Give the lab these steps, written as steps.py describes, and put it at the first."""
        tour = parse(steps)
        for i, step in enumerate(tour.steps, start=1):
            self._check(step, f"Step {i}")
        self.tour = tour = Tour(tour.number, tour.title or self.title, tour.steps)
        self.screen.tour = json.dumps(tour.for_the_page([*map(self._in_words, tour.steps)]))
        if cells.in_voila():  # it sleeps
            self._enter(1)
            if cells.is_first(self) and kernel.can_come_back():  # its page is still loading
                self._work_ahead(self._values(self.step), awaited=True)
        else:
            self.go_to(1)
        return self

    def go_to(self, step: int, wait: bool = True) -> None:
        """Go to a step, counted from 1."""
        with self.screen.hold_sync():  # the page gets the step and its picture together
            changed = self._enter(step)
            self.view.remember(changed)
            redo: Redo = max((each.redo for each in changed), key=DEPTH.index, default="overlay")
            if redo != "compute" and self._has == "whole":
                with self.updating():
                    self.bar.fit(self._result)
            self.refresh(redo, wait)

    @property
    def step(self) -> Step:
        assert self.tour
        return self.tour.steps[self.screen.step - 1]

    def prepare(self) -> None:
        """Begin on the first later step whose result we do not have."""
        if not (self.tour and kernel.can_come_back()):
            return
        later = [self._values(step) for step in self.tour.steps[self.screen.step :]]
        missing = [values for values in later if self._key(values) not in self._cache]
        wanted = [values for values in missing if self._key(values) != self._key({})][:1]
        if self._ahead and [self._ahead.key] != [*map(self._key, wanted)]:
            self._drop_ahead()
        if wanted and not self._ahead:
            self._work_ahead(wanted[0], awaited=False)

    # What a step asks for.

    def _values(self, step: Step) -> dict[str, Any]:
        own = {c.name: self.inputs[c.name].value for c in self.controls if c.own}
        wanted = self._start | own | step.values
        return {name: wanted[name] for name in self.inputs}

    def _check(self, step: Step, where: str) -> None:
        controls = {control.name: control for control in self.controls}
        for name in step.controls:
            if name not in controls:
                raise ValueError(
                    f"{where}: there is no control {name!r}. Use: {_listed(controls)}."
                )
        for name, value in step.values.items():
            try:
                if not isinstance(controls[name], Scrubber):  # whose range comes with the result
                    controls[name].accept(value, self.inputs[name])
            except ValueError as error:
                raise ValueError(f"{where}: {error}") from None
        if step.plays and f"play {step.plays}" not in self.bar.players:
            raise ValueError(f"{where}: {step.plays} has no ▶ button, so it cannot be played.")
        for label in step.presses:
            if label not in (buttons := self.buttons()):
                raise ValueError(f"{where}: there is no button {label!r}. Use: {_listed(buttons)}.")

    def _in_words(self, step: Step) -> str:
        named = [control for control in self.controls if control.name in step.values]
        moves = [f"{c.label} = {getattr(c, 'show', str)(step.values[c.name])}" for c in named]
        moves += [f"press {label}" for label in step.presses]
        return ", ".join(moves + ["press ▶"] * bool(step.plays))

    def _enter(self, number: int) -> list[Control]:
        """Put the controls where a step wants them, and return those that this moves."""
        count = len(self.tour.steps) if self.tour else 0
        if not (self.tour and number in range(1, count + 1)):
            raise ValueError(f"There is no step {number!r}; this lab has {count}.")
        step = self.tour.steps[int(number) - 1]
        values = self._values(step)
        changed = [c for c in self.controls if not self._stands_at(c, values[c.name])]
        self.bar.stop_playing()
        self._arriving = True
        self._settled = values
        with self.screen.hold_sync():
            self.screen.step = int(number)
            self.screen.moved = [control.name for control in changed]
            self.screen.strayed = False
            self.place({control.name: values[control.name] for control in changed})
        return changed

    def _stands_at(self, control: Control, value: object) -> bool:
        widget = self.inputs[control.name]
        if isinstance(control, Scrubber):
            wanted = widget.max if value == LAST else value
            return widget.value == wanted and not self.bar.waits(control.name)
        return bool(widget.value == value)

    # Where steps meet the engine.

    @property
    def v(self) -> SimpleNamespace:
        if self._ahead and self._ahead.job.running:
            return SimpleNamespace(**self._ahead.values)
        return super().v

    @property
    def working(self) -> SlicedJob | None:
        return self._ahead.job if self._ahead and self._ahead.job.running else super().working

    def state(self) -> dict[str, Any]:
        return super().state() | ({"guide": self.screen.step} if self.tour else {})

    def restore(self, state: dict[str, Any]) -> None:
        number = state.pop("guide", None)
        if self.tour and number in range(1, len(self.tour.steps) + 1):
            self._enter(number)
            self._arriving = False
        super().restore(state)

    def refresh(self, redo: Redo = "compute", wait: bool = True) -> None:
        super().refresh(redo, wait)
        self._arrive()

    def _advance(self, job: SlicedJob) -> None:
        super()._advance(job)
        self._arrive()

    def _moved(self, controls: list[Control]) -> None:
        if self.tour and not self._quiet and any(map(self._is_the_readers, controls)):
            self.bar.stop_playing()
            self.screen.moved = []
            self._arriving = False
            self._see_if_strayed()  # now, so that a slow move can be taken back
        super()._moved(controls)

    def _is_the_readers(self, move: Control) -> bool:
        """A ▶ moves its scrubber too, and its last frame may come after the next step."""
        return move.name != self.step.plays and not self.bar.waits(move.name)

    def _compute(self, wait: bool) -> None:
        if self._ahead and self._ahead.key == (key := self._key({})) and not wait:
            job, self._ahead = self._ahead.release(), None
            job.then = partial(self._finish, key)
            if job.fraction > 0.5:  # it may finish in less time than drawing a part would take
                job.shown(seconds=0)
            self._has = ""
            self.carry_on(job)
        else:
            super()._compute(wait)

    def _arrive(self) -> None:
        """Once a picture is whole, do the rest of its step, and see if the reader has left it."""
        if not self.tour or self._quiet or self._has != "whole":
            return
        step = self.step
        if self._arriving:
            self._arriving = False
            self._press_all(step.presses)
            if step.presses:  # a button may have moved a control
                self._settled = self.bar.values()
            if step.plays:
                self.bar.players[f"play {step.plays}"].playing = True
        self._see_if_strayed()

    def _see_if_strayed(self) -> None:
        still = [c for c in self.controls if not (c.own or c.name == self.step.plays)]
        self.screen.strayed = not all(self._stands_at(c, self._settled[c.name]) for c in still)

    def _press_all(self, labels: list[str]) -> None:
        """Several presses share one picture."""
        self._unseen = several = len(labels) > 1
        try:
            for label in labels:
                self.press(label)
        finally:
            self._unseen = False
        if several and not self.screen.error:
            self.refresh("draw", wait=False)

    def _show(self, redo: Redo) -> None:
        if not self._unseen:
            super()._show(redo)

    def _work_ahead(self, values: dict[str, Any], awaited: bool) -> None:
        key = self._key(values)
        job = SlicedJob(self.compute, partial(self._prepared, key))
        self._ahead = Ahead(job, key, values, awaited)
        self._ahead.start(failed=self._drop_ahead)

    def _prepared(self, key: Key, result: Result) -> None:
        self._ahead = None
        self._store(key, result, room=self.cached + 1)

    def _drop_ahead(self) -> None:
        ahead, self._ahead = self._ahead, None
        if ahead and not ahead.job.done:
            ahead.release().cancel()


def _listed(names: Mapping[str, object]) -> str:
    return ", ".join(names) or "none"
