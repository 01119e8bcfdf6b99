"""The widget that shows a lab's picture, caption, numbers and errors. Text is never HTML."""

import anywidget
from traitlets import Bytes, Float, List, Unicode

from ..course import TEMPLATE, WEB


class Screen(anywidget.AnyWidget):
    _esm = (WEB / "screen.js").read_text(encoding="utf-8")
    _css = (TEMPLATE / "labs.css").read_text(encoding="utf-8")

    png = Bytes().tag(sync=True)
    alt = Unicode().tag(sync=True)
    caption = Unicode().tag(sync=True)
    numbers: List[list[str]] = List().tag(sync=True)  # [name, value] pairs
    error = Unicode().tag(sync=True)  # why the picture is out of date
    notice = Unicode().tag(sync=True)  # input that was refused; the picture still holds
    progress = Float(-1).tag(sync=True)  # the fraction done while busy, else −1
    query = Unicode().tag(sync=True)  # the state for a link, if the lab offers one
    files: List[list[str]] = List().tag(sync=True)  # [button label, file ending] pairs

    def offer(self, name: str, data: bytes) -> None:
        """Have the browser save a file."""
        self.send({"name": name}, [data])
