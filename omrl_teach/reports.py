"""What `omrl-teach experiment` writes: the results, two tables and three figures."""

import csv
from collections.abc import Iterable, Sequence
from io import StringIO
from pathlib import Path

from .experiments.methods import METHODS
from .experiments.results import Curve, select, to_json
from .files import replacing
from .plots import race, style


def write_report(folder: Path, curves: Sequence[Curve], tuning: Sequence[Curve]) -> None:
    errors = [
        (c.experiment, c.world, c.M, c.name, *point)
        for c in curves
        for point in zip(c.budgets, c.mean, *c.intervals[0], strict=True)
    ]
    crossings = [
        (c.M, c.name, c.crossing, *c.intervals[1], c.budgets[0], c.budgets[-1])
        for c in select(curves, experiment="scaling")
    ]
    files = {
        "results.json": to_json(curves),
        "tuning.json": to_json(tuning),
        "errors.csv": _csv("experiment world M method budget mean low high", errors),
        "crossings.csv": _csv("M method crossing low high first_budget last_budget", crossings),
    }
    for name, text in files.items():
        with replacing(folder / name) as file:
            file.write(text.encode())
    with style.look():
        _figures(folder, curves)


def _csv(header: str, rows: Iterable[Sequence[object]]) -> str:
    csv.writer(text := StringIO()).writerows([header.split(), *rows])
    return "\ufeff" + text.getvalue()  # the mark tells spreadsheets that this is UTF-8


def _figures(folder: Path, curves: Sequence[Curve]) -> None:
    figures = {}
    figures["race"], (left, right, key) = style.panels([(1, 1, 0.45)], 12, 4.6)
    race.error_against_budget(
        left, select(curves, experiment="budget", world="random"), "M = 16", METHODS
    )
    race.crossing_against_M(right, select(curves, experiment="scaling"), "To reach 0.1", METHODS)
    race.key(key, list(METHODS), reported=True)
    figures["hard_worlds"], (*axes, key) = style.panels([(1, 1, 0.45)], 12, 4.6)
    for ax, world in zip(axes, ["two wings", "lock"], strict=True):
        race.error_against_budget(ax, select(curves, world=world), world.capitalize(), METHODS)
    race.key(key, list(METHODS))
    figures["departures"], (ax,) = style.panels([(1,)], 7, 7)
    race.departures(ax, select(curves, experiment="departures"), "From Algorithm 1 to our variant")
    for name, figure in figures.items():
        for kind in ("png", "pdf"):
            with replacing(folder / f"{name}.{kind}") as file:
                figure.savefig(file, format=kind)
