"""The numbers behind a lab, as CSV."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from io import StringIO
from math import ceil, isfinite

import numpy as np
from matplotlib.axes import Axes

from ..plots.data import recorded
from ..run import Run

Row = tuple[str, str, object, object]
HEADER = ("group", "name", "x", "value")
MOST_PHASES = 1000


def lab_csv(
    controls: Mapping[str, object],
    numbers: Mapping[str, object],
    result: object,
    axes: list[Axes],
    marks: Iterable[Row] = (),
) -> bytes:
    """A lab's controls and key numbers, its run if it has one, and its panels' or marks' data."""
    rows: list[Row] = [("control", name, "", value) for name, value in controls.items()]
    rows += [("key number", name, "", value) for name, value in numbers.items()]
    every = ceil(result.L / MOST_PHASES) if isinstance(result, Run) else 1
    if isinstance(result, Run):
        rows += run_rows(result, every)
    for panel, name, x, values in recorded(axes):
        points = list(zip(x, values, strict=True))
        thinned = points[::every] if len(points) > MOST_PHASES else points
        rows += [(panel, name, *point) for point in thinned]
    return to_csv([*rows, *marks])


def run_rows(run: Run, every: int) -> Iterator[Row]:
    """A run's record, at every so many phases. x is the phase, counted from 1."""
    record = {name: getattr(run, name) for name in ("p", "v_plus", "v_true", "v_minus")}
    for group, table in {**record, "error": run.errors_by_phase}.items():
        for (m, l), value in np.ndenumerate(table[::every].T):
            yield group, f"reward {m + 1}", l * every + 1, value


def to_csv(rows: Iterable[Row]) -> bytes:
    """UTF-8 with a byte-order mark, which is how spreadsheets come to read δ and ℓ."""
    writer = csv.writer(text := StringIO())
    writer.writerow(HEADER)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    if isinstance(value, float) and not isfinite(value):
        return ""  # such as a target that was never reached
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # or a spreadsheet would run it as a formula
    return value
