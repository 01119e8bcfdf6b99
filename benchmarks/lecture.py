"""A page in use for a whole lecture: `python benchmarks/lecture.py [minutes]`, by default 30.

Chromium moves one of the playground's sliders every few seconds, with some long pauses. It counts
the websockets that were opened, the moves that got no matching picture, and any alert.
"""

import sys
from pathlib import Path
from random import Random
from time import monotonic

from playwright.sync_api import expect, sync_playwright

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import QUIET, app, find_chromium, open_lesson, press

NOTCHES = {"K": (100, 50), "L": (30, 20), "M": (32, 16), "delta": (0.1, 0.01)}  # home, and left
COUNT_ALERTS = """window.alerts = 0;
setInterval(() => (alerts += document.querySelectorAll(".omrl-alert:not([hidden])").length), 100)"""


def main(minutes: float = 30) -> None:
    if not 0 < minutes <= 120:
        sys.exit("Use up to 120 minutes.")
    with app() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page, sockets, rng = browser.new_page(), [], Random(0)
        page.on("websocket", lambda socket: sockets.append(socket))
        lab = open_lesson(page, server.page("playground"))
        page.evaluate(COUNT_ALERTS)
        end, moves, lost, away = monotonic() + 60 * minutes, 0, 0, dict.fromkeys(NOTCHES, False)
        while monotonic() < end:
            name = rng.choice(list(NOTCHES))
            away[name], moves = not away[name], moves + 1
            press(lab, name, "ArrowLeft" if away[name] else "ArrowRight")
            state = f"&{name}={NOTCHES[name][away[name]]}&"  # sent in one message with the picture
            try:
                expect(lab.locator(f".omrl-link[href*='{state}']")).to_be_attached()
            except AssertionError:
                lost += 1
            page.wait_for_timeout(150_000 if moves % 100 == 0 else rng.uniform(0, 5000))
        reconnects, alerts = len(sockets) - 1, page.evaluate("alerts")
    print(f"{minutes:g} minutes, {moves} moves: {reconnects=}, {lost=}, {alerts=}")
    sys.exit(bool(reconnects or lost or alerts))


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]))
