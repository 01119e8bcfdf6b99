"""The numbers behind a lab, as CSV."""

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from io import StringIO
from itertools import chain

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import StepPatch

from ..run import Run

Row = tuple[str, str, object, object]
HEADER = ("group", "name", "x", "value")


def lab_csv(
    controls: Mapping[str, object], numbers: Mapping[str, object], result: object, axes: list[Axes]
) -> bytes:
    """A lab's controls and key numbers, and then its run or else whatever it plots."""
    rows: list[Row] = [("control", name, "", value) for name, value in controls.items()]
    rows += [("key number", name, "", value) for name, value in numbers.items()]
    return to_csv(chain(rows, run_rows(result) if isinstance(result, Run) else plotted_rows(axes)))


def run_rows(run: Run) -> Iterator[Row]:
    """A run's per-phase record. x is the phase, counted from 1. Past 1,000 they are thinned."""
    every = -(-run.L // 1000)
    record = {name: getattr(run, name) for name in ("p", "v_plus", "v_true", "v_minus")}
    for group, table in {**record, "error": run.errors_by_phase}.items():
        for (m, l), value in np.ndenumerate(table[::every].T):
            yield group, f"reward {m + 1}", l * every + 1, value


def plotted_rows(axes: Sequence[Axes]) -> Iterator[Row]:
    """Every named curve, bar and histogram of a figure."""
    for ax in axes:
        title = ax.get_title("left")
        for line in ax.lines:
            if not (name := str(line.get_label())).startswith("_"):
                yield from ((title, name, x, y) for x, y in np.asarray(line.get_xydata()))
        for patch in ax.patches:
            if isinstance(patch, StepPatch):
                shares, edges, _ = patch.get_data()
                bins = zip(edges, shares, strict=False)  # one edge more than bins
                yield from ((title, str(patch.get_label()), x, y) for x, y in bins)
        for group in (c for c in ax.collections if isinstance(c, PolyCollection | LineCollection)):
            name, paths = (
                str(group.get_label()),
                [np.asarray(p.vertices) for p in group.get_paths()],
            )
            if type(group) is PolyCollection:  # bars
                yield from ((title, name, i + 1, bar[1, 1]) for i, bar in enumerate(paths))
            elif isinstance(group, LineCollection):
                for i, points in enumerate(paths):
                    yield from ((title, f"{name} {i + 1}", x, y) for x, y in points)


def to_csv(rows: Iterable[Row]) -> bytes:
    """UTF-8 with a byte-order mark, which is how spreadsheets come to read δ and ℓ."""
    writer = csv.writer(text := StringIO())
    writer.writerow(HEADER)
    writer.writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: object) -> object:
    """Keep a spreadsheet from running text as a formula."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell
