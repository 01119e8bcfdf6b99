"""A page's text and saved pictures, which the app sends while the page's kernel starts."""

import json
import logging
from html import escape

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from .static_site import cell_html

WAITING = "This is a saved picture{}. The controls are not live yet."
LINKED = '<figure class="omrl-lab"><b>Starting the experiment in your link…</b></figure>'


def preview(notebook: NotebookNode, pictures: bool) -> str:
    """HTML for page.js to replace. Without `pictures`, a note stands in for each of them."""
    try:
        cells = [
            cell_html(cell, _figure if pictures else lambda _: LINKED) for cell in notebook.cells
        ]
    except Exception:  # a formula that only MathJax can read; the page then loads in the usual way
        logging.getLogger(__name__).debug("No preview", exc_info=True)
        return ""
    html = "".join(cells)
    return f'<main id="omrl-preview">{html}</main>' if "omrl-lab" in html else ""


def folded(cell: NotebookNode) -> NotebookNode:
    """The app hides code, so a cell that is there to be read becomes prose, and is not run."""
    return new_markdown_cell(cell_html(cell, str).replace("\n", "&#10;"))  # one block of HTML


def _figure(output: NotebookNode) -> str:
    words = output.metadata.get("image/png", {})
    waiting = WAITING.format(f", with {words['settings']}" if words.get("settings") else "")
    classes = "omrl-lab omrl-unready" if "tour" in words else "omrl-lab"  # course.js adds its card
    return (
        f'<figure class="{classes}" data-saved="{escape(json.dumps(words))}">'
        f'<p class="omrl-waiting">{escape(waiting)}</p><div class="omrl-screen">'
        f'<div class="omrl-stage"><img alt="{escape(words.get("alt", ""))}" '
        f'src="data:image/png;base64,{output.data["image/png"]}"></div>'
        f'<p class="omrl-caption">{escape(words.get("caption", ""))}</p></div></figure>'
    )
