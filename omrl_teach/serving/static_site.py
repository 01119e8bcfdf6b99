"""The course as plain HTML that needs no kernel, no script and no network."""

import re
from html import escape
from pathlib import Path

import mistune
import nbformat
from latex2mathml.converter import convert

from ..saving import replacing
from ..widgets import STYLES
from .course import NOTEBOOKS, TEMPLATE, WEB

MATHS = re.compile(r"(\$\$?)(.+?)\1", re.DOTALL)
PAGE = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><style>{css}</style>
<body class="jp-Notebook"><main>{cells}</main>
<footer>This copy is for reading. Each lab is shown at its defaults.</footer></body></html>
"""


def export_site(folder: Path) -> None:
    """One self-contained page for each notebook, from its saved outputs."""
    folder.mkdir(parents=True, exist_ok=True)
    sheets = [TEMPLATE / "page.css", WEB / "static.css"]
    css = STYLES.join(sheet.read_text(encoding="utf-8") for sheet in sheets)
    for path in NOTEBOOKS.glob("*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        cells = "\n".join(f'<div class="jp-Cell">{_cell(cell)}</div>' for cell in notebook.cells)
        title = escape(notebook.metadata.get("title", path.stem))
        with replacing(folder / f"{path.stem}.html") as file:
            file.write(PAGE.format(title=title, css=css, cells=cells).encode())


def _cell(cell: nbformat.NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return f'<div class="jp-RenderedMarkdown">{_prose(cell.source)}</div>'
    return "".join(_output(output) for output in cell.get("outputs", []) if "data" in output)


def _prose(text: str) -> str:
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:  # Markdown would take a formula's _ for emphasis
        tex = re.sub(r"\\[Bb]ig\b", "", match[2])  # the converter misreads sized braces
        formulas.append(convert(tex, display="block" if match[1] == "$$" else "inline"))
        return f"⟦{len(formulas) - 1}⟧"

    html = str(mistune.html(MATHS.sub(set_aside, text)))
    html = re.sub(r'href="(\w+)\.ipynb"', r'href="\1.html"', html)
    return re.sub(r"⟦(\d+)⟧", lambda match: formulas[int(match[1])], html)


def _output(output: nbformat.NotebookNode) -> str:
    data, words = output.data, output.metadata.get("image/png", {})
    if "image/png" not in data:
        return data.get("text/html") or f"<pre>{escape(data['text/plain'])}</pre>"
    return (
        f'<figure class="omrl-lab"><img alt="{escape(words.get("alt", ""))}" '
        f'src="data:image/png;base64,{data["image/png"]}"><figcaption><b>'
        f"{escape(data['text/plain'])}.</b> "
        f"{escape(words.get('caption', ''))}</figcaption></figure>"
    )
