"""Slider to screen, and opening a page, in Chromium against the real app."""

import shutil
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import nbformat
from playwright.sync_api import Page, TimeoutError, sync_playwright
from timing import report, seconds

from omrl_teach.serving.course import NOTEBOOKS

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, find_chromium, free_port, serving

TRIVIAL = "import matplotlib.pyplot as plt\nplt.plot([0, 1]);"
INTERACT = """
import matplotlib.pyplot as plt
from ipywidgets import IntSlider, interact
from omrl_teach import labs
from omrl_teach.widgets.plots import style

lab = labs.Playground()
lab._quiet = True  # it only lends its run and its drawing code
plt.rcParams.update(style.RC)

@interact(phase=IntSlider(30, 1, 30))
def show(phase):
    figure = plt.figure(figsize=lab.size, dpi=120)
    axes = [figure.add_axes(ax.get_position()) for ax in lab.canvas.axes]
    lab.inputs["phase"].value = phase
    lab.draw(*axes)
    lab.overlay(*axes)
    plt.show()
"""
SERVE = """
import sys
from omrl_teach.serving import app
app.NOTEBOOKS = sys.argv[1]
app.serve("127.0.0.1", int(sys.argv[2]), False, 120)
"""
KEY_TO_PICTURE = """async () => {
  const image = () => document.querySelector("#rendered_cells img"), old = image().src;
  const handle = [...document.querySelectorAll(".noUi-handle")].at(-1), start = performance.now();
  handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
  while (!image() || image().src === old || !image().complete)
    await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}"""


def visit(page: Page, url: str) -> None:
    """Until the first picture is on the page."""
    page.goto(url, timeout=15_000)
    page.wait_for_function(
        "document.querySelector('#rendered_cells img')?.naturalWidth", timeout=15_000
    )


def leave(page: Page) -> None:
    page.goto("about:blank")
    page.wait_for_timeout(1000)  # let the server finish with the last visit


def scrub(page: Page, url: str) -> float:
    for _ in range(5):  # Voilà sometimes stalls on a page with an Output widget, as interact's has
        with suppress(TimeoutError):
            visit(page, url)
            break
    page.wait_for_timeout(2500)
    times = [(page.wait_for_timeout(200), page.evaluate(KEY_TO_PICTURE))[1] for _ in range(25)]
    leave(page)
    return median(times)


def opening(page: Page, url: str) -> float:
    time = seconds(partial(visit, page, url))
    leave(page)
    return time


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        shutil.copytree(NOTEBOOKS, folder, dirs_exist_ok=True)
        for name, code in [("trivial", TRIVIAL), ("interact", INTERACT)]:
            notebook = nbformat.read(NOTEBOOKS / "playground.ipynb", 4)
            notebook.cells = [nbformat.v4.new_code_cell(code)]
            nbformat.write(notebook, Path(folder, f"{name}.ipynb"))
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page, port = browser.new_page(viewport={"width": 1366, "height": 768}), free_port()
        with serving([sys.executable, "-c", SERVE, folder, str(port)], port) as server:
            slow, quick = (scrub(page, server.page(name)) for name in ("interact", "playground"))
            report("Scrubbing, interact / ours", slow, quick, least=4)
            for name in sys.argv[1:] or sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb")):
                rounds = [
                    [opening(page, server.page(n)) for n in (name, "trivial")] for _ in range(3)
                ]
                report(f"Opening {name} / trivial", *map(median, zip(*rounds, strict=True)), most=2)


if __name__ == "__main__":
    main()
