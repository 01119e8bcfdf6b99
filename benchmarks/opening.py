"""Opening each page in Chromium, against the last release: `python benchmarks/opening.py [names]`.

The release's app needs latex2mathml, which is no longer installed with the course.
"""

import sys
from pathlib import Path

import numpy as np
from pages import opening
from playwright.sync_api import sync_playwright
from timing import RELEASE, released, report

from omrl_teach.serving.course import NOTEBOOKS

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, app, find_chromium


def main(*names: str) -> None:
    with (
        released() as old,
        app() as now,
        app(env={"PYTHONPATH": str(old)}) as then,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for name in names or sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb")):
            rounds = [[opening(page, side.page(name)) for side in (now, then)] for _ in range(5)]
            for moment, *times in zip(
                ["first picture", "live"], *np.median(rounds, 0), strict=True
            ):
                report(f"{name}, {moment}, now / {RELEASE}", *times, most=1.2)


if __name__ == "__main__":
    main(*sys.argv[1:])
