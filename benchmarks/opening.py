"""Opening each page in Chromium, against the last release: `python benchmarks/opening.py [names]`.

Today's app opens today's notebook, and then the release's own, which tells a slower app from a
lesson that has changed. The release's app needs latex2mathml, which the course does not install.
"""

import sys
from pathlib import Path

import numpy as np
from pages import opening
from playwright.sync_api import sync_playwright
from timing import RELEASE, released, report

from omrl_teach.serving.course import NOTEBOOKS

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, app, app_for, find_chromium


def main(*names: str) -> None:
    with (
        released() as old,
        app() as now,
        app_for(old / "notebooks") as same,
        app(env={"PYTHONPATH": str(old)}) as then,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for name in names or sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb")):
            urls = [side.page(name) for side in (now, same, then)]
            rounds = [[opening(page, url) for url in urls] for _ in range(7)]
            times = np.median(rounds, axis=0)  # (3 sides, 2 moments)
            for moment, column in zip(["first picture", "live"], times.T, strict=True):
                todays, its_own, before = column
                report(f"{name}, {moment}, now / {RELEASE}", todays, before, most=1.2)
                report("  with that release's notebook", its_own, before, most=1.2)


if __name__ == "__main__":
    main(*sys.argv[1:])
