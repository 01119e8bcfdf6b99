"""A notebook's cells as HTML that needs no script, for the preview, the slides and the export."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape

import mistune
from nbformat import NotebookNode

from ..marking.cards import Card, code_html
from .mathml import mathml

MATHS = re.compile(r"(\$\$?)(.+?)\1", re.DOTALL)
Figure = Callable[[NotebookNode], str]  # shows an output that has a picture


def cell_html(cell: NotebookNode, figure: Figure) -> str:
    """A cell's prose or saved outputs, with the classes that Jupyter would give them."""
    inside = contents(cell, figure)
    if cell.cell_type == "markdown":
        inside = f'<div class="jp-RenderedMarkdown">{inside}</div>'
    return f'<div class="jp-Cell">{inside}</div>'


def contents(cell: NotebookNode, figure: Figure) -> str:
    if cell.cell_type == "markdown":
        return prose(cell.source)
    if is_folded(cell):
        return _folded(cell)
    outputs = cell.get("outputs", [])
    return "".join(figure(out) if has_picture(out) else words(out) for out in outputs)


@lru_cache(1024)
def prose(text: str) -> str:
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:  # Markdown would take a formula's _ for emphasis
        formulas.append(mathml(match[2], block=match[1] == "$$"))
        return f"⟦{len(formulas) - 1}⟧"

    html = str(mistune.html(MATHS.sub(set_aside, text)))
    html = re.sub("<h2>(.*?)</h2>", lambda h: f'<h2 id="{_anchor(h[1])}">{h[1]}</h2>', html)
    html = re.sub(r"⟦\d+⟧[,.;:]", r'<span class="omrl-whole">\g<0></span>', html)
    return re.sub(r"⟦(\d+)⟧", lambda match: formulas[int(match[1])], html)


def _anchor(heading: str) -> str:
    """As Jupyter names it."""
    return escape(re.sub("<.*?>", "", heading).replace(" ", "-"))


def is_lab(cell: NotebookNode) -> bool:
    """Whether it ends by showing a lab, which the app would make live."""
    saved = [out.get("metadata", {}).get("image/png", {}) for out in cell.get("outputs", [])]
    named = cell.cell_type == "code" and re.search(r"(?m)^labs\.[A-Z]", cell.source)
    return bool(named) or any("caption" in about for about in saved)


def is_folded(cell: NotebookNode) -> bool:
    """Whether it is NumPy for a student to edit. Its first line is a comment that names it."""
    return cell.cell_type == "code" and "numpy" in cell.metadata.get("tags", [])


def _folded(cell: NotebookNode) -> str:
    title, _, code = cell.source.partition("\n")
    printed = "".join(map(_text, cell.outputs))
    html = (
        f"<details><summary>In NumPy: {escape(title.lstrip('# '))}</summary>{code_html(code)}"
        f"<p>In JupyterLab you can edit it. It gives:</p><pre>{escape(printed)}</pre></details>"
    )
    return Card(title, html)._repr_html_()


def has_picture(output: NotebookNode) -> bool:
    return "image/png" in output.get("data", {})


def picture(output: NotebookNode) -> str:
    alt = output.metadata.get("image/png", {}).get("alt", "")
    return f'<img alt="{escape(alt)}" src="data:image/png;base64,{output.data["image/png"]}">'


def words(output: NotebookNode) -> str:
    if html := output.get("data", {}).get("text/html"):
        return str(html)
    return f"<pre>{escape(_text(output))}</pre>" if _text(output) else ""


def _text(output: NotebookNode) -> str:
    return str(output.get("text") or output.get("data", {}).get("text/plain", ""))
