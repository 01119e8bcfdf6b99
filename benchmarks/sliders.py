"""How long each lab takes to answer a move of K, L, M or δ. With `memory`: whether that grows."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import gc
import sys
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Locator, sync_playwright

from omrl_teach import labs
from omrl_teach.serving.course import NOTEBOOKS

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, app, find_chromium, open_lesson, wake

KEY_TO_PICTURES = """async (handle, key) => {
  const lab = handle.closest(".omrl-lab"), image = lab.querySelector("img");
  const shown = () => lab.querySelector(".omrl-reel > svg") ?? image.src, old = shown();
  const start = performance.now(), until = async (test) => {
    while (!test()) await new Promise(requestAnimationFrame);
    return performance.now() - start;
  };
  handle.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const first = await until(() => shown() !== old && image.complete);
  return [first, await until(() => !lab.querySelector(".omrl-busy") && image.complete)];
}"""


def one_notch(lab: Locator) -> list[list[float]]:
    """Milliseconds to the first picture and to the finished one, for K, L, M and δ, each way."""
    times = []
    for handle in lab.locator(":is(.omrl-K, .omrl-L, .omrl-M, .omrl-delta) .noUi-handle").all():
        for there, back, end in [("Left", "Right", "min"), ("Right", "Left", "max")]:
            if handle.get_attribute("aria-valuenow") != handle.get_attribute(f"aria-value{end}"):
                times.append(handle.evaluate(KEY_TO_PICTURES, f"Arrow{there}"))
                handle.evaluate(KEY_TO_PICTURES, f"Arrow{back}")  # the default is cached
    return times


def moves() -> None:
    """From a key press in Chromium to the picture, in every lab of every page."""
    medians = []
    with sync_playwright() as playwright, app() as server:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for path in sorted(NOTEBOOKS.glob("*.ipynb")):
            for lab in [wake(lab) for lab in open_lesson(page, server.page(path.stem)).all()]:
                lab.scroll_into_view_if_needed()
                if times := one_notch(lab):
                    (first, whole), slowest = np.median(times, axis=0), np.max(times, axis=0)[0]
                    title = lab.locator("img").get_attribute("alt").split(".")[0]
                    print(f"{title}: {first:.0f} ms (slowest {slowest:.0f}), finished {whole:.0f}")
                    medians.append([first, slowest, whole])
    for name, times in zip(
        ["first picture", "slowest", "finished"], np.transpose(medians), strict=True
    ):
        quick = f"{(times < 300).sum()} of {len(times)} labs under 300 ms"
        print(f"{name}: median {np.median(times):.0f} ms; {quick}")


def memory() -> None:
    lab, rng = labs.Playground(), np.random.default_rng(0)
    for move in range(1, 1001):
        name = rng.choice(["K", "L", "M", "delta", "seed", "phase", "reward"])
        widget = lab.inputs[name]
        if name in ("phase", "reward"):
            widget.value = int(rng.integers(1, widget.max + 1))
        else:
            widget.index = int(rng.integers(min(len(widget.options), 8)))
        if move in (50, 250, 500, 1000):
            gc.collect()
            print(
                f"After {move} moves: {psutil.Process().memory_info().rss / 1e6:.0f} MB", flush=True
            )


if __name__ == "__main__":
    memory() if sys.argv[1:] == ["memory"] else moves()
