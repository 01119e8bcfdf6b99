"""Where each release's links and a reader's progress lead today, for outline.py."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from record_surface import page

from omrl_teach.serving.course import NOTEBOOKS

PROMISES = Path(__file__).parents[1] / "tests/promises"
Pages = dict[str, Any]  # by name, as record_surface.page gives them


def released_pages() -> Iterator[tuple[str, Any]]:
    for path in sorted(PROMISES.glob("*.json")):
        yield from json.loads(path.read_text("utf-8")).get("pages", {}).items()


def todays_pages() -> Pages:
    return {path.stem: page(path) for path in sorted(NOTEBOOKS.glob("*.ipynb"))}


def key_of(question: str) -> str:
    """A prediction, as a reader's progress names it."""
    return question and f"Predict. {question} Click your answer."


def homes(pages: Pages) -> dict[str, tuple[str, Any, str]]:
    """For each link: its page, its lab, and its question if it is a prediction."""
    return {
        link: (name, lab, question)
        for name, each in pages.items()
        for lab in each["labs"]
        for links, question in lab["steps"]
        for link in links
    }


def moved(today: Pages) -> list[dict[str, Any]]:
    """The released links that now lead to another page."""
    now = homes(today)
    found: dict[tuple[str, str], list[str]] = {}
    for name, then in released_pages():
        for link in homes({name: then}):
            if now[link][0] != name:
                found.setdefault((name, now[link][0]), []).append(link)
    return [{"from": old, "to": new, "links": links} for (old, new), links in found.items()]


def carried(today: Pages) -> list[list[str]]:
    """[kind, old page, old key, page, key] for each thing that progress now names otherwise.

    A prediction that is no longer one has no new page.
    """
    now = homes(today)
    set_in = {task: name for name, each in today.items() for task in each["exercises"]}
    rows = []
    for name, then in released_pages():
        for lab in then["labs"]:
            home, same, _ = now[lab["steps"][0][0][0]]
            rows.append(["labs", name, lab["origin"], home, same["origin"]])
            for links, question in lab["steps"]:
                home, _, asked = now[links[0]]
                if question:
                    rows.append(["answers", name, key_of(question), asked and home, key_of(asked)])
        for task in then["exercises"]:
            rows += [[kind, name, task, set_in[task], task] for kind in ("solved", "typed")]
    changed = [row for row in rows if row[1:3] != row[3:]]
    return [row for i, row in enumerate(changed) if row not in changed[:i]]
