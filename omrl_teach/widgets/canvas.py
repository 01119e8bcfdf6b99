"""One persistent figure in two layers, so that a scrubber redraws only what it moves."""

from collections.abc import Callable, Sequence
from io import BytesIO
from typing import Any, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from .plots import style


class Canvas:
    def __init__(
        self, rows: Sequence[Sequence[float]], size: tuple[float, float], gap: float
    ) -> None:
        with style.look():
            self.figure, self.axes = style.panels(rows, *size, gap)
        self._agg = cast(FigureCanvasAgg, self.figure.canvas)
        self._background: Any = None
        self._overlay: list[Artist] = []

    def paint(self, draw: Callable[..., None] | None, overlay: Callable[..., None]) -> bytes:
        """A PNG of both layers. With no `draw`, the last background is used again."""
        with style.look():
            for artist in self._overlay:
                artist.remove()
            self._overlay = []
            if draw:
                for ax in self.axes:
                    _wipe(ax)
                draw(*self.axes)
                self._agg.draw()
                self._background = self._agg.copy_from_bbox(self.figure.bbox)
            else:
                self._agg.restore_region(self._background)
            before = set(self._artists())
            for ax in self.axes:
                ax.set_autoscale_on(False)
                ax.containers.clear()
            overlay(*self.axes)
            self._overlay = [artist for artist in self._artists() if artist not in before]
            for artist in sorted(self._overlay, key=Artist.get_zorder):
                self.figure.draw_artist(artist)
        pixels = self._agg.buffer_rgba()
        image = Image.frombytes("RGB", self._agg.get_width_height(), pixels, "raw", "RGBX")
        image.save(png := BytesIO(), "png", compress_level=1)
        return png.getvalue()

    def save(self, kind: str) -> bytes:
        """The figure at print quality, as "png" or "pdf"."""
        with style.look():
            self.figure.savefig(file := BytesIO(), format=kind, dpi=200)
        return file.getvalue()

    def _artists(self) -> list[Artist]:
        return [artist for ax in self.axes for artist in _contents(ax)]


def _contents(ax: Axes) -> list[Artist]:
    legend = ax.get_legend()
    return [*ax.lines, *ax.collections, *ax.patches, *ax.texts, *([legend] if legend else [])]


def _wipe(ax: Axes) -> None:
    """Empty a panel but keep its ticks, which ax.clear() would slowly rebuild."""
    for artist in _contents(ax):
        artist.remove()
    ax.set(xscale="linear", yscale="linear", xlim=(1, 2), ylim=(1, 2), aspect="auto")
    ax.spines[["left", "bottom"]].set_visible(True)
    ax.relim()
    ax.set_autoscale_on(True)
