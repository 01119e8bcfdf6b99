"""Scenes: their size, their frames a second in Chromium, and the wait for one after a move."""

import sys
from pathlib import Path
from statistics import median

from pages import SEEN, leave, visit
from playwright.sync_api import Browser, Page, sync_playwright
from timing import RELEASE, released, report

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from claims import asleep
from driving import QUIET, Server, app, find_chromium

SCENES = ["map", "routes", "plans", "cups", "backflow", "stretch", "listing"]
LIVE = "#rendered_cells .omrl-lab[data-named] .omrl-screen:not(.omrl-asleep, .omrl-busy)"
# Frames a second in each beat: while it plays, or while the slider is dragged through it.
FRAMES = """async (root, scrubbing) => {
  const player = root.omrlPlayer, rates = {};
  for (const { name, start, end } of player.beats) {
    player.stand(scrubbing ? start : Math.max(start, (start + end) / 2 - 1));
    if (!scrubbing) player.run(true);
    const began = await new Promise(requestAnimationFrame);
    let frames = 0, now = began;
    for (; now - began < 2000; frames++) {
      if (scrubbing) player.stand(start + ((end - start) * (now - began)) / 2000);
      now = await new Promise(requestAnimationFrame);
    }
    rates[name] = (1000 * frames) / (now - began);
  }
  player.run(false);
  return rates;
}"""
MOVE = """async (screen) => {
  const lab = screen.closest(".omrl-lab");
  const shown = () => lab.querySelector(".omrl-reel > svg") ?? lab.querySelector("img").src;
  const [old, start] = [shown(), performance.now()];
  const press = new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true });
  lab.querySelector(".omrl-seed .noUi-handle").dispatchEvent(press);
  while (shown() === old || screen.matches(".omrl-busy")) await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return (performance.now() - start) / 1000;
}"""
MOVING = "document.querySelector('.omrl-player')?.omrlPlayer.time > 0"


def sizes() -> None:
    for number in SCENES:
        lab, found = asleep(number), []
        for step in range(1, len(lab.tour.steps) + 1):
            lab.go_to(step)
            found.append(len(lab.export("svg")))
        print(f"Scene {number}: at most {max(found) / 1000:.0f} kB at its steps", flush=True)


def frame_rates(page: Page, server: Server, name: str) -> None:
    page.goto(server.page(name))
    player = page.locator(f"{LIVE} .omrl-player").first
    player.scroll_into_view_if_needed()
    page.wait_for_timeout(4000)  # the kernel prepares the next step
    for scrubbing, doing in [(False, "playing"), (True, "scrubbing")]:
        rates = player.evaluate(FRAMES, scrubbing)
        slowest = min(rates, key=rates.get)
        print(
            f"{name}, {doing}: median {median(rates.values()):.0f} frames a second, and "
            f"{rates[slowest]:.0f} in its slowest beat, {slowest}",
            flush=True,
        )
    leave(page)


def moves(scene: Page, charts: Page, server: Server) -> None:
    """Each move is to a new seed, so none is in the cache."""
    scene.goto(server.page("index"))
    charts.goto(server.page("playground", "?K=50&L=30&M=8"))
    screens = [page.locator(LIVE).first for page in (scene, charts)]
    screens[0].locator(".omrl-player").evaluate("root => root.omrlPlayer.stand(46)")
    scene.wait_for_timeout(3000)
    rounds = [[screen.evaluate(MOVE) for screen in screens] for _ in range(11)]
    report("A move, scene / playground", *map(median, zip(*rounds, strict=True)), most=1.5)


def until(first: str, page: Page, server: Server) -> float:
    taken, _ = visit(page, server.page("index"), first)
    leave(page)
    return taken


def first_motion(browser: Browser, now: Server, old: Path) -> None:
    moving, seen = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
    with app(env={"PYTHONPATH": str(old)}) as then:  # it needs latex2mathml
        rounds = [(until(MOVING, moving, now), until(SEEN, seen, then)) for _ in range(9)]
    times = map(median, zip(*rounds, strict=True))
    report(f"The index, until it moves / the first picture of {RELEASE}", *times, most=1.5)


def main() -> None:
    sizes()
    with released() as old, app() as now, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        page, other = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
        for name in sys.argv[1:] or ["index", "03_sealed_replay", "06_whole_algorithm"]:
            frame_rates(page, now, name)
        moves(page, other, now)
        other.close()
        page.close()
        first_motion(browser, now, old)


if __name__ == "__main__":
    main()
