"""Film lab 5.2's steps in the live app, for the README: `python scripts/animate.py`."""

import sys
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, ROOT, app, find_chromium
from lecturing import click, settle

FILE = ROOT / "docs/steps.gif"
SIZE = (1024, 576)
READING, PLAYING = 4500, 450  # milliseconds for a step, and for a frame of its ▶


def photograph(page: Page) -> Image.Image:
    return Image.open(BytesIO(page.screenshot())).convert("RGB")


def main() -> None:
    with app() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page = browser.new_page(viewport={"width": SIZE[0], "height": SIZE[1]})
        page.goto(server.page("05_weights", "?view=lecture#step-5.2.1"))
        settle(page)
        frames = [(photograph(page), READING)]
        for _ in range(4):
            slide = click(page)
            for _ in range(12 * slide.locator(".fa-pause").count()):
                frames.append((photograph(page), PLAYING))
                page.wait_for_timeout(200)
            frames.append((photograph(page), READING))
    pictures = [picture.quantize(128, Image.Quantize.MAXCOVERAGE) for picture, _ in frames]
    durations = [duration for _, duration in frames]
    pictures[0].save(FILE, save_all=True, append_images=pictures[1:], duration=durations, loop=0)
    print(f"{FILE.name}: {len(frames)} frames, {FILE.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
