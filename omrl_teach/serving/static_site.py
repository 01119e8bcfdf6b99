"""The course as plain HTML that needs no kernel and no network, and reads well with no script."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape
from pathlib import Path

import mistune
import nbformat
from latex2mathml.converter import convert

from ..lab import STYLES
from ..lab.scripts import course_script
from ..lab.steps import as_list
from ..marking.cards import Card, code_html
from ..saving import replacing
from .course import NOTEBOOKS, TEMPLATE, WEB

MATHS = re.compile(r"(\$\$?)(.+?)\1", re.DOTALL)
PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><style>{css}</style>
<body class="jp-Notebook"><main>{cells}</main>
<footer>This copy is for reading. Each lab is shown at its first step.</footer>
<script>{script}</script></body></html>
"""


def export_site(folder: Path) -> None:
    """One self-contained page for each notebook, from its saved outputs."""
    folder.mkdir(parents=True, exist_ok=True)
    sheets = [TEMPLATE / "page.css", WEB / "static.css"]
    css = STYLES.join(sheet.read_text(encoding="utf-8") for sheet in sheets)
    for path in NOTEBOOKS.glob("*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        cells = "\n".join(cell_html(cell, _figure) for cell in notebook.cells)
        cells = re.sub(r'href="(\w+)\.ipynb(?=["#])', r'href="\1.html', cells)
        title = escape(notebook.metadata.get("title", path.stem))
        with replacing(folder / f"{path.stem}.html") as file:
            file.write(
                PAGE.format(title=title, css=css, cells=cells, script=course_script()).encode()
            )


def cell_html(cell: nbformat.NotebookNode, figure: Callable[[nbformat.NotebookNode], str]) -> str:
    """A cell's prose or saved outputs. `figure` shows an output that has a picture."""
    if cell.cell_type == "markdown":
        parts = [f'<div class="jp-RenderedMarkdown">{_prose(cell.source)}</div>']
    elif is_folded(cell):
        parts = [_folded(cell)]
    else:
        outputs = [output for output in cell.get("outputs", []) if "data" in output]
        parts = [(figure if "image/png" in out.data else _words)(out) for out in outputs]
    return f'<div class="jp-Cell">{"".join(parts)}</div>'


@lru_cache(1024)
def _prose(text: str) -> str:
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:  # Markdown would take a formula's _ for emphasis
        tex = re.sub(r"\\[Bb]ig\b", "", match[2])  # the converter misreads sized braces
        formulas.append(convert(tex, display="block" if match[1] == "$$" else "inline"))
        return f"⟦{len(formulas) - 1}⟧"

    html = str(mistune.html(MATHS.sub(set_aside, text)))
    html = re.sub("<h2>(.*?)</h2>", lambda h: f'<h2 id="{_anchor(h[1])}">{h[1]}</h2>', html)
    return re.sub(r"⟦(\d+)⟧", lambda match: formulas[int(match[1])], html)


def is_folded(cell: nbformat.NotebookNode) -> bool:
    """Whether it is NumPy for a student to edit. Its first line is a comment that names it."""
    return cell.cell_type == "code" and "numpy" in cell.metadata.get("tags", [])


def _folded(cell: nbformat.NotebookNode) -> str:
    title, _, code = cell.source.partition("\n")
    printed = "".join(
        out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs
    )
    html = (
        f"<details><summary>In NumPy: {escape(title.lstrip('# '))}</summary>{code_html(code)}"
        f"<p>In JupyterLab you can edit it. It gives:</p><pre>{escape(printed)}</pre></details>"
    )
    return Card(title, html)._repr_html_()


def _anchor(heading: str) -> str:
    """As Jupyter names it."""
    return escape(re.sub("<.*?>", "", heading).replace(" ", "-"))


def _words(output: nbformat.NotebookNode) -> str:
    return output.data.get("text/html") or f"<pre>{escape(output.data.get('text/plain', ''))}</pre>"


def _figure(output: nbformat.NotebookNode) -> str:
    data, words = output.data, output.metadata.get("image/png", {})
    steps = as_list(words["tour"]) if "tour" in words else ""
    return (
        f'<figure class="omrl-lab">{steps}<img alt="{escape(words.get("alt", ""))}" '
        f'src="data:image/png;base64,{data["image/png"]}"><figcaption><b>'
        f"{escape(data['text/plain'])}.</b> "
        f"{escape(words.get('caption', ''))}</figcaption></figure>"
    )
