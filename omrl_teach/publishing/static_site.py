"""Writes the site: a page for each notebook, with its deck and the films of its labs."""

import json
import re
import sys
from collections.abc import Sequence
from functools import partial
from html import escape, unescape
from pathlib import Path
from urllib.parse import quote

import nbformat
from joblib import cpu_count
from nbformat import NotebookNode
from pygments.formatters.html import HtmlFormatter

from ..browser import bundle
from ..lab import STYLES
from ..lab.scripts import page_script
from ..lab.steps import as_list, links_of
from ..marking.cards import Card
from ..pages import PAGE_STYLES
from ..pages.markup import Markup
from ..pages.slides import deck_html
from ..pages.store import FILES, Store
from ..pages.with_python import MARK, BrowserPython, as_script
from ..serving.course import MATHJAX, NOTEBOOKS
from .ownership import is_ours, refuse_to_replace, write_page
from .running import run_all

WEB = Path(__file__).parent / "web"
PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="omrl-mathjax" content="{mathjax}">
<link rel="icon" href="data:,"><link rel="stylesheet" href="{css}">
<link rel="expect" href="#omrl-ready" blocking="render">
<body class="jp-Notebook" data-exported><main id="rendered_cells">{cells}</main>{deck}
<script src="{script}"></script><template id="omrl-ready"></template></body></html>
"""
TO_TYPE = '<p><i>To type an answer and have it marked, <a href="live.html">run it live</a>.</i></p>'
TO_USE = '<p><i>This widget needs Python. To use it, <a href="live.html">run it live</a>.</i></p>'
LIVE_LINK = '<p><a href="{0}">Open it live at {0}</a></p>'


def export_site(
    folder: Path,
    notebooks: Path = NOTEBOOKS,
    only: Sequence[str] = (),
    live: str = "",
    python: bool = False,
) -> Path:
    """Write a page for each notebook, or `only` those, and return the one to open.

    `live` is where readers can run the course. With `python`, the pages can run it themselves.
    """
    chosen = _chosen(notebooks.resolve(), only)
    targets = [folder / f"{name}.html" for name in ["live", *(path.stem for path in chosen)]]
    refuse_to_replace(targets)
    if only:
        live = live or _earlier_address(folder / "live.html")
        python = python or _has_python(folder)
    packed = bundle.folders() if python else {}  # first, since it may fail

    (folder / FILES).mkdir(parents=True, exist_ok=True)
    store = Store(folder.resolve())
    run_all(chosen, store, workers=min(cpu_count(), 8))
    frame = partial(PAGE.format, **_shared(store))
    runtime = BrowserPython.stored(packed, store) if python else None
    pages = [frame(title="Run it live", cells=_going_live(live), deck="")]
    pages += [frame(**_page(notebook, path, store, runtime)) for path, notebook in chosen.items()]

    refuse_to_replace(targets)  # minutes have passed
    for target, html in zip(targets, pages, strict=True):
        write_page(target, html)
    if not only:
        _withdraw_all_but(targets, folder)
    store.sweep()
    return index if (index := folder / "index.html") in targets else targets[1]


def _chosen(notebooks: Path, only: Sequence[str]) -> dict[Path, NotebookNode]:
    paths = {path.stem: path for path in sorted(notebooks.glob("[!.]*.ipynb"))}
    if not paths:
        raise ValueError(f"There is no notebook in {notebooks}. Give --folder the course's copy.")
    chosen = {}
    for name in [name.removesuffix(".ipynb") for name in only] or paths:
        if name not in paths:
            raise ValueError(f"There is no notebook {name!r}. Use: {', '.join(paths)}.")
        if name.lower() == "live":
            raise ValueError(f"The site has a live.html of its own. Rename {paths[name]}.")
        try:
            chosen[paths[name]] = nbformat.read(paths[name], as_version=4)
        except (ValueError, AttributeError, nbformat.ValidationError):
            raise ValueError(f"{paths[name]} is not a notebook. Move it away.") from None
    return chosen


def _shared(store: Store) -> dict[str, str]:
    """The addresses of what every page loads."""
    styles = PAGE_STYLES + STYLES + (WEB / "static.css").read_text(encoding="utf-8")
    styles += HtmlFormatter(style="xcode").get_style_defs(".highlight")
    files = sorted(path for path in MATHJAX.rglob("*") if path.is_file())
    mathjax = {path.relative_to(MATHJAX).as_posix(): path.read_bytes() for path in files}
    return {
        "css": store.put(styles.encode(), "css"),
        "script": store.put(page_script(WEB / "site.js").encode(), "js"),
        "mathjax": store.put_folder(mathjax),
    }


def _page(
    notebook: NotebookNode, path: Path, store: Store, python: BrowserPython | None
) -> dict[str, str]:
    addresses: dict[str, str | None] = {}

    def address(file: str) -> str | None:
        if file not in addresses:
            addresses[file] = _publish(file, path, store)
        return addresses[file]

    _report_trouble(notebook, path)
    markup = Markup(_recorded, address)
    cells = "\n".join(
        f'<div cell-index="{number}">{markup.cell(cell)}</div>'
        for number, cell in enumerate(notebook.cells, start=1)
    )
    deck = deck_html(notebook, path, Markup(lambda _: "", address))  # it borrows the page's labs
    return {
        "title": escape(notebook.metadata.get("title", path.stem)),
        "cells": cells,
        "deck": deck + (python.html(notebook, path.stem) if python else ""),
    }


def _publish(file: str, notebook: Path, store: Store) -> str | None:
    """The address on the site of a file that a notebook names."""
    path = notebook.parent / file
    if path.suffix == ".ipynb" and path.parent.resolve() == notebook.parent:
        if not path.is_file():
            _warn(f"{notebook.name} links to {file}, which is not there.")
        return f"{quote(path.stem)}.html"
    if path.is_file():
        return f"{store.put_folder({path.name: path.read_bytes()})}/{quote(path.name)}"
    if not (store.site / file).exists():
        _warn(f"{notebook.name} links to {file}, which is not there.")
    return None


def _recorded(output: NotebookNode) -> str:
    """A lab's film, and for a browser with no script, its steps and first picture."""
    if not (film := output.metadata.get("film")):
        if output.metadata.get("omrl") == "answer":
            return Card("", TO_TYPE, "no-editor")._repr_html_()
        return Card("", TO_USE)._repr_html_()
    first = film["steps"][0]["frames"][0]
    steps = as_list(json.loads(film["tour"])) if film["tour"] else ""
    image = "".join(
        f'<img alt="{escape(first["alt"])}" src="{each["address"]}">'
        for each in first["pictures"][:1]
    )
    caption = escape(first["caption"] or first["error"])
    data = as_script(film, 'class="omrl-film"')
    return (
        f"<div>{data}<noscript>"
        f'<figure class="omrl-lab">{steps}{image}<figcaption>{caption}</figcaption></figure>'
        "</noscript></div>"
    )


def _report_trouble(notebook: NotebookNode, path: Path) -> None:
    taken: set[str] = set()
    for place, cell in enumerate(notebook.cells, start=1):
        films = [out.get("metadata", {}).get("film") for out in cell.get("outputs", [])]
        for film in filter(None, films):
            errors = {step["frames"][0]["error"] for step in film["steps"]}
            for error in errors - {""}:
                _warn(f"Cell {place} of {path.name} shows an error: {error}")
            tour = json.loads(film["tour"] or '{"steps": []}')
            links = {link for each in links_of(tour) for link in each}
            if shared := links & taken:
                name = tour["number"] or f"with the link {min(shared)}"
                fix = "Links lead to the first, so give this one a number or links of its own."
                _warn(f"Cell {place} of {path.name} is a second lab {name}. {fix}")
            taken |= links


def _going_live(address: str) -> str:
    text = (WEB / "live.md").read_text(encoding="utf-8")
    html = Markup(_recorded).cell(nbformat.v4.new_markdown_cell(text))
    return html.replace("<!-- address -->", LIVE_LINK.format(escape(address)) * bool(address))


def _earlier_address(page: Path) -> str:
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    found = re.search(LIVE_LINK.format('([^"<]*)'), text)
    return unescape(found[1]) if found else ""


def _has_python(folder: Path) -> bool:
    pages = filter(is_ours, folder.glob("*.html"))
    return any(f"<script {MARK}" in page.read_text(encoding="utf-8") for page in pages)


def _withdraw_all_but(pages: Sequence[Path], folder: Path) -> None:
    """Delete our pages whose notebooks have gone."""
    for page in sorted(folder.glob("*.html")):
        if is_ours(page) and not any(page.samefile(kept) for kept in pages):
            page.unlink()
            print(f"Removed {page}, whose notebook is no longer in the folder.")


def _warn(words: str) -> None:
    print(words, file=sys.stderr)
