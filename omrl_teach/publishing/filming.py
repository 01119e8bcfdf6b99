"""Runs a notebook's labs through their steps, and keeps all that the page would have been sent.

web/film.js plays it back. These functions run in worker processes, since they need a shell.
"""

import hashlib
import json
import os
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import publish_display_data
from IPython.utils.capture import capture_output
from nbformat import NotebookNode
from PIL import Image
from traitlets.config import Config

from ..lab import WIDGET, cells
from ..lab.base import Lab
from ..lab.view import Window
from ..pages.markup import is_folded
from ..saving import replacing

FILES = "omrl-files"  # the folder of pictures and scripts, beside the pages
FRAMES = 12  # of a step that plays a scrubber
WORDS = ("alt", "caption", "numbers", "ghost", "notice", "error", "walk")
PAGE = Window(1040, 680, ratio=1.8)  # sharp enough for a slide too
PHONE = Window(358, 800, ratio=2)
SLIDE = Window(1230, 430, ratio=1.5, slide=True)  # for a figure that is too high for one
TALL_SLIDE = Window(880, 570, ratio=1.5, slide=True)  # beside its step
NO_HISTORY = Config({"HistoryManager": {"enabled": False}})

Film = dict[str, Any]


@dataclass(frozen=True)
class Store:
    """Files named by their contents, so that twins are kept once and no cache is ever stale."""

    site: Path

    def put(self, data: bytes, ending: str) -> str:
        """Returns the file's address, from a page."""
        address = f"{FILES}/{hashlib.sha256(data).hexdigest()[:16]}.{ending}"
        if not (self.site / address).exists():
            with replacing(self.site / address) as file:
                file.write(data)
        return address


class ResultAsDisplay(DisplayHook):
    """Shows a cell's last value as `display` would, where a terminal would print "Out[1]:"."""

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        publish_display_data(format_dict, md_dict)


def run(path: Path, last: int | None = None) -> NotebookNode:
    """The notebook with the outputs that the app gives it, as far as cell `last`. Labs sleep."""
    os.environ["SERVER_SOFTWARE"] = "voila"
    os.environ.pop("QUERY_STRING", None)
    os.chdir(path.parent)  # as a kernel would
    shell = InteractiveShell.instance(config=NO_HISTORY, displayhook_class=ResultAsDisplay)
    shell.reset()
    notebook = nbformat.read(path, as_version=4)
    for number, cell in enumerate(notebook.cells[:last], start=1):
        if cell.cell_type != "code" or is_folded(cell):
            continue
        with capture_output() as captured:
            result = shell.run_cell(cell.source)
        if error := result.error_before_exec or result.error_in_exec:
            raise ValueError(f"Cell {number} of {path.name} fails ({error!r}). Mend it in Jupyter.")
        printed = [{"text/plain": captured.stdout}] * bool(captured.stdout)
        bundles = printed + [output.data for output in captured.outputs]
        cell.outputs = [nbformat.from_dict({"data": data, "metadata": {}}) for data in bundles]
    return notebook


def film_cell(path: Path, number: int, store: Store) -> list[Film]:
    """A film of each lab that this cell shows."""
    outputs = run(path, last=number).cells[number - 1].outputs
    shown = [out.data[WIDGET]["model_id"] for out in outputs if WIDGET in out.data]
    labs: list[Any] = cells.release()
    return [film(lab, store) for lab in dict.fromkeys(labs) if lab.widget.model_id in shown]


def film(lab: Lab[Any], store: Store) -> Film:
    screen = lab.screen
    steps = []
    for n in range(1, len(lab.tour.steps) + 1 if lab.tour else 2):
        lab.view.fit(PAGE)
        if lab.tour:
            lab.go_to(n)
        else:
            lab.refresh()
        moved = screen.moved
        frames = [_frame(lab, store)]
        if lab.tour and (name := lab.step.plays):
            scrubber = lab.inputs[name]
            for value in np.unique(np.geomspace(scrubber.value, scrubber.max, FRAMES).round())[1:]:
                lab.move({name: int(value)})  # closer together at first, where most happens
                frames.append(_frame(lab, store))
        steps.append({"moved": moved, "frames": frames})
    return {
        "origin": screen.origin,
        "tour": screen.tour,
        "picks": screen.picks,
        "tall": lab.layout().tall,
        "labels": {control.name: control.label for control in lab.controls},
        "buttons": list(lab.buttons()),
        "steps": steps,
    }


def _frame(lab: Lab[Any], store: Store) -> dict[str, Any]:
    frame = {name: getattr(lab.screen, name) for name in WORDS}
    frame["values"] = lab.bar.shown()
    layout = lab.layout()
    windows = [PAGE, PHONE]
    if layout.tall:
        windows.append(TALL_SLIDE)
    if layout.height / layout.width > 0.39:
        windows.append(SLIDE)
    frame["pictures"] = [_picture(lab, window, store) for window in windows if lab.ready]
    return frame


def _picture(lab: Lab[Any], window: Window, store: Store) -> dict[str, Any]:
    if lab.view.fit(window):
        lab.refresh("draw")
    marks = json.loads(lab.screen.marks)
    layers = [marks["notes"], json.loads(lab.screen.moving)["notes"]]
    scripts = [f"document.currentScript.notes = {json.dumps(notes)};" for notes in layers]
    return {
        "address": store.put(_small(lab.screen.png), "webp"),
        "inches": [lab.view.layout.width, lab.view.layout.height],
        "phone": window == PHONE,
        "panels": marks["panels"],
        "notes": [store.put(script.encode(), "js") for script in scripts],  # a disk allows no fetch
    }


def _small(png: bytes) -> bytes:
    """Labs encode for speed, and a site needs small files."""
    image = Image.open(BytesIO(png)).convert("RGB")
    image.save(file := BytesIO(), "webp", lossless=True, method=2, quality=30)
    return file.getvalue()
