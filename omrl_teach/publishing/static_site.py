"""`omrl-teach export`: the guided course and its decks, as files that need no kernel or server."""

import json
import re
import sys
from collections.abc import Sequence
from html import escape
from pathlib import Path

import nbformat
from joblib import Parallel, cpu_count, delayed, parallel_config
from nbformat import NotebookNode
from tqdm import tqdm

from ..lab import STYLES, WIDGET
from ..lab.scripts import page_script
from ..lab.steps import as_list
from ..marking.cards import Card
from ..pages import PAGE_STYLES
from ..pages.markup import cell_html, is_lab, picture
from ..pages.slides import deck_html
from ..saving import replacing
from ..serving.course import NOTEBOOKS
from .filming import FILES, Film, Store, film_cell, run

WEB = Path(__file__).parent / "web"
PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><link rel="stylesheet" href="{css}">
<link rel="expect" href="#omrl-ready" blocking="render">
<body class="jp-Notebook" data-exported><main id="rendered_cells">{cells}</main>{deck}
<script src="{script}"></script><template id="omrl-ready"></template></body></html>
"""
TO_TYPE = '<p><i>To type an answer and have it marked, <a href="live.html">run it live</a>.</i></p>'
OUR_FILE = re.compile(r"[0-9a-f]{16}\.(webp|js|css)")


def export_site(
    folder: Path, notebooks: Path = NOTEBOOKS, only: Sequence[str] = (), live: str = ""
) -> None:
    """A page for each notebook, or `only` those. `live` is where readers can run the course."""
    paths = _chosen(notebooks.resolve(), only)
    (folder / FILES).mkdir(parents=True, exist_ok=True)
    store = Store(folder.resolve())
    styles = PAGE_STYLES + STYLES + (WEB / "static.css").read_text(encoding="utf-8")
    shared = {
        "css": store.put(styles.encode(), "css"),
        "script": store.put(page_script(WEB / "site.js").encode(), "js"),
    }
    with parallel_config("loky", inner_max_num_threads=1):
        workers = min(max(cpu_count(), 2), 8)  # with one, joblib would use this process
        ran = Parallel(workers)(map(delayed(run), paths))
        films = _films(paths, store, workers)
    pages = {}
    for path, notebook in zip(paths, ran, strict=True):
        cells = "\n".join(
            f'<div cell-index="{number}">{_cell(cell, films.get((path, number)))}</div>'
            for number, cell in enumerate(notebook.cells, start=1)
        )
        title = escape(notebook.metadata.get("title", path.stem))
        deck = deck_html(notebook, notebooks, picture)
        html = PAGE.format(title=title, cells=cells, deck=deck, **shared)
        pages[path.stem] = re.sub(r'href="([\w%-]+)\.ipynb(?=["#?])', r'href="\1.html', html)
    pages["live"] = PAGE.format(title="Run it live", cells=_going_live(live), deck="", **shared)
    for name, html in pages.items():
        with replacing(folder / f"{name}.html") as file:
            file.write(html.encode())
    _sweep(folder)


def _chosen(notebooks: Path, only: Sequence[str]) -> list[Path]:
    paths = {path.stem: path for path in sorted(notebooks.glob("*.ipynb"))}
    if not paths:
        raise ValueError(f"There is no notebook in {notebooks}. Give --folder the course's copy.")
    names = [name.removesuffix(".ipynb") for name in only] or list(paths)
    for name in names:
        if name not in paths:
            raise ValueError(f"There is no notebook {name!r}. Use: {', '.join(paths)}.")
        try:
            nbformat.read(paths[name], as_version=4)
        except (ValueError, AttributeError, nbformat.ValidationError):
            raise ValueError(f"{paths[name]} is not a notebook. Move it away.") from None
    return [paths[name] for name in dict.fromkeys(names)]


def _films(paths: list[Path], store: Store, workers: int) -> dict[tuple[Path, int], list[Film]]:
    """By notebook and cell number."""
    places = [
        (path, number)
        for path in paths
        for number, cell in enumerate(nbformat.read(path, as_version=4).cells, start=1)
        if is_lab(cell)
    ]
    results = Parallel(workers, return_as="generator", batch_size=1, pre_dispatch="all")(
        delayed(film_cell)(path, number, store) for path, number in places
    )
    made = list(tqdm(results, "Recording the labs", len(places), unit="lab"))
    for (path, number), films in zip(places, made, strict=True):
        errors = {step["frames"][0]["error"] for film in films for step in film["steps"]}
        for error in errors - {""}:
            print(f"Cell {number} of {path.name} shows an error: {error}", file=sys.stderr)
    return dict(zip(places, made, strict=True))


def _cell(cell: NotebookNode, films: list[Film] | None) -> str:
    if films:
        return f'<div class="jp-Cell">{"".join(map(_lab, films))}</div>'
    for output in cell.get("outputs", []):
        if WIDGET in output.get("data", {}):  # the box for a formula
            output.data = {"text/html": Card("", TO_TYPE)._repr_html_()}
    return cell_html(cell, picture)


def _lab(film: Film) -> str:
    """The film, and for a browser with no script, its steps and first picture."""
    first = film["steps"][0]["frames"][0]
    steps = as_list(json.loads(film["tour"])) if film["tour"] else ""
    image = "".join(
        f'<img alt="{escape(first["alt"])}" src="{each["address"]}">'
        for each in first["pictures"][:1]
    )
    caption = escape(first["caption"] or first["error"])
    data = json.dumps(film, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
    return (
        f'<script type="application/json" class="omrl-film">{data}</script><noscript>'
        f'<figure class="omrl-lab">{steps}{image}<figcaption>{caption}</figcaption></figure>'
        "</noscript>"
    )


def _going_live(address: str) -> str:
    text = (WEB / "live.md").read_text(encoding="utf-8")
    link = f'<p><a href="{escape(address)}">Open it live at {escape(address)}</a></p>'
    html = cell_html(nbformat.v4.new_markdown_cell(text), picture)
    return html.replace("<!-- address -->", link * bool(address))


def _sweep(folder: Path) -> None:
    """Delete the files of earlier exports that no page uses any more."""
    pages = "".join(page.read_text("utf-8", errors="replace") for page in folder.glob("*.html"))
    used = {match[0] for match in OUR_FILE.finditer(pages)}
    for path in (folder / FILES).iterdir():
        if OUR_FILE.fullmatch(path.name) and path.name not in used:
            path.unlink()
