"""A page's text and saved pictures, which the app sends while the page's kernel starts."""

import json
from html import escape

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from .markup import Figure, cell_html, picture

WAITING = "This is a saved picture{}. The controls are not live yet."
LINKED = '<figure class="omrl-lab"><b>Starting the experiment in your link…</b></figure>'


def preview(notebook: NotebookNode, stand_in: Figure) -> str:
    """HTML for serving/web/app.js to replace."""
    html = "".join(cell_html(cell, stand_in) for cell in notebook.cells)
    return f'<main id="omrl-preview">{html}</main>' if "omrl-lab" in html else ""


def folded(cell: NotebookNode) -> NotebookNode:
    """The app hides code, so a cell that is there to be read becomes prose, and is not run."""
    return new_markdown_cell(cell_html(cell, str).replace("\n", "&#10;"))  # one block of HTML


def saved_figure(output: NotebookNode) -> str:
    words = output.metadata.get("image/png", {})
    if "caption" not in words:  # a teacher's own plot
        return picture(output)
    waiting = WAITING.format(f", with {words['settings']}" if words.get("settings") else "")
    classes = "omrl-lab omrl-unready" if "tour" in words else "omrl-lab"  # course.js adds its card
    return (
        f'<figure class="{classes}" data-saved="{escape(json.dumps(words))}">'
        f'<p class="omrl-waiting">{escape(waiting)}</p><div class="omrl-screen">'
        f'<div class="omrl-frame"><div class="omrl-stage">{picture(output)}</div></div>'
        f'<p class="omrl-caption">{escape(words["caption"])}</p></div></figure>'
    )


def linked_figure(_: NotebookNode) -> str:
    """A link's settings are not those of the saved picture."""
    return LINKED
