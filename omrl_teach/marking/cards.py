"""Boxes of HTML for a notebook: exercise results, and the package's own source."""

import inspect
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from textwrap import dedent

from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.python import PythonLexer

PACKAGE = Path(__file__).parents[1]
FOLDERS = ("algorithm", "worlds", "experiments/methods", "experiments", "lessons/*")


@dataclass(frozen=True, repr=False)
class Card:
    text: str
    html: str
    kind: str = "plain"

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        # The last two classes keep MathJax away from code and from students' error messages.
        classes = f"omrl-card omrl-{self.kind} tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}">{self.html}</div>'


def code_html(source: str) -> str:
    """Python, coloured and escaped."""
    colours = HtmlFormatter(noclasses=True, nowrap=True, style="xcode")
    code = highlight(source, PythonLexer(), colours)
    return f'<pre style="background: white; color: black">{code}</pre>'


def source(*names: str) -> Card:
    """Show code from a file in one of FOLDERS, such as `source("optimism.bonus")`."""
    parts = []
    for name in names:
        file, _, path = name.partition(".")
        found = (match for folder in FOLDERS for match in PACKAGE.glob(f"{folder}/*.py"))
        try:
            place = next(match for match in found if match.stem == file).relative_to(PACKAGE.parent)
            function = resolve_name(f"{'.'.join(place.with_suffix('').parts)}:{path}")
        except (StopIteration, AttributeError, ValueError):
            raise ValueError(f"The package has no {name!r}; try 'optimism.bonus'.") from None
        code = dedent(inspect.getsource(function))
        parts.append(f"<p><code>{place.as_posix()}</code></p>{code_html(code)}")
    return Card(f"The source of {', '.join(names)}", "".join(parts))
