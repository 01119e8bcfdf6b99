"""A notebook as a deck, read from Jupyter's `slideshow` cell metadata. web/deck.js shows it.

    slide, subslide   begins a slide
    - (or no mark)    goes on with the slide before
    fragment          the same, at the next press
    notes, skip       is left out

A lab always has a slide to itself. A slide with no heading takes the last one above it.
"""

import json
import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from .markup import Figure, contents, has_picture, is_lab, picture, prose

PLAN = "50-minutes"  # the tag of a slide in the 50-minute lecture
HEADING = re.compile(r"(?m)^#{1,3} +(.*)")
WITHOUT_SLIDES = ("notes", "skip")


@dataclass
class Slide:
    heading: str  # in Markdown; none if its cells have their own
    planned: bool
    cells: list[NotebookNode] = field(default_factory=list)
    lab: int = 0  # the number of its lab's cell, from 1, if it has one


def slide_type(cell: NotebookNode) -> str:
    return str(cell.metadata.get("slideshow", {}).get("slide_type") or "-")


def slides(notebook: NotebookNode) -> list[Slide]:
    """A notebook with no marks has none."""
    deck: list[Slide] = []
    heading = ""
    if all(slide_type(cell) == "-" for cell in notebook.cells):
        return deck
    for number, cell in enumerate(notebook.cells, start=1):
        kind = slide_type(cell)
        own = HEADING.findall(cell.source) if cell.cell_type == "markdown" else []
        planned = PLAN in cell.metadata.get("tags", [])
        shows_nothing = cell.cell_type != "markdown" and not cell.get("outputs")
        if kind in WITHOUT_SLIDES:
            pass
        elif is_lab(cell):
            deck.append(Slide(heading, planned, [cell], lab=number))
        elif shows_nothing:
            pass
        elif kind in ("slide", "subslide") or not deck or deck[-1].lab:
            deck.append(Slide("" if own else heading, planned, [cell]))
        elif kind == "fragment":
            deck.append(Slide(deck[-1].heading, deck[-1].planned, [*deck[-1].cells, cell]))
        else:
            deck[-1].cells.append(cell)
            deck[-1].planned |= planned
        heading = own[-1] if own else heading
    return deck


def deck_html(notebook: NotebookNode, folder: Path, stand_in: Figure) -> str:
    """Every slide. `stand_in` shows a lab's saved output until the lab is live."""
    sections = "".join(_section(slide, stand_in) for slide in slides(notebook))
    pages = escape(json.dumps(pages_in(folder)))
    return sections and f'<div id="omrl-deck" data-pages="{pages}" hidden>{sections}</div>'


def pages_in(folder: Path) -> dict[str, bool]:
    """Each notebook's name, and whether the 50-minute lecture goes there."""
    tag = f'"{PLAN}"'.encode()
    return {path.stem: tag in path.read_bytes() for path in folder.glob("*.ipynb")}


def _section(slide: Slide, stand_in: Figure) -> str:
    marks = " data-planned" * slide.planned
    if slide.lab:
        saved = list(filter(has_picture, slide.cells[0].outputs))
        inside = stand_in(saved[0]) if saved else "<p>The lab is starting…</p>"
        return f'<section data-cell="{slide.lab}"{marks}>{inside}</section>'
    heading = prose(f"## {slide.heading}") if slide.heading else ""
    inside = heading + "".join(contents(cell, picture) for cell in slide.cells)
    inside = re.sub(r'<h2 id=".*?"', "<h2", inside)  # the reading view has those ids
    return f'<section class="omrl-prose"{marks}>{inside}</section>'
