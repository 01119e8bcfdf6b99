"""The exported site: `python benchmarks/export.py [folder]`.

With no folder, it first times an export, and one by the last release, which needs latex2mathml.

It presses Next through every lab in Chromium, from a plain web server on loopback.
"""

import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright
from steps import UNTIL_FINISHED
from timing import RELEASE, released, report, seconds

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, ROOT, find_chromium, free_port, serving

WEIGHT = "performance.getEntries().reduce((sum, each) => sum + (each.encodedBodySize ?? 0), 0)"


def walk(page: Page) -> list[float]:
    times = []
    for lab in page.locator(".omrl-guided").all():
        while (button := lab.locator(".omrl-next").inner_text()) != "Read on ↓":
            lab.scroll_into_view_if_needed()
            page.wait_for_timeout(100)
            taken = lab.evaluate(UNTIL_FINISHED, "next")
            times += [taken] * (button == "Next")
    return times


def measure(folder: Path) -> None:
    size = sum(path.stat().st_size for path in folder.rglob("*.*"))
    command = [sys.executable, "-m", "http.server", "--bind=127.0.0.1", str(port := free_port())]
    times, weights = [], []
    with serving(command, port, probe="index.html", cwd=folder) as server, sync_playwright() as p:
        browser = p.chromium.launch(executable_path=find_chromium(p), args=QUIET)
        for path in sorted(folder.glob("*.html")):
            page = browser.new_page(viewport={"width": 1366, "height": 680})  # with no cache
            page.goto(server.url + path.name, wait_until="networkidle")
            weights.append(page.evaluate(WEIGHT))
            times += walk(page)
            page.close()
    print(f"The site is {size / 1e6:.1f} MB, and its heaviest page {max(weights) / 1e6:.2f} MB.")
    print(f"{len(times)} steps: median {1e3 * median(times):.0f} ms, most {1e3 * max(times):.0f}.")


def export(source: Path, folder: Path, *options: str) -> float:
    command = [sys.executable, "-m", "omrl_teach", "export", f"--out={folder}", *options]
    return seconds(lambda: subprocess.run(command, cwd=source, check=True))


def main(folder: str = "") -> None:
    with TemporaryDirectory() as fresh, released() as old:
        if not folder:
            now = export(ROOT, Path(fresh))
            then = export(old, old / "site")
            same = export(ROOT, old / "again", f"--folder={old / 'notebooks'}")
            report(f"The export, now / {RELEASE}", now, then, most=1)
            report(f"That release's notebooks, now / {RELEASE}", same, then, most=1)
        measure(Path(folder or fresh))


if __name__ == "__main__":
    main(*sys.argv[1:2])
