"""Lesson 2: one guest's episode fills a batch, a bonus falls, and other guests' plans turn."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...algorithm.optimism import Planner
from ...checks import Floats, Ints
from ...run import Run
from ..board import Unrolled
from ..crowd import Crowd
from ..figures import arrow, colour_of, guest, label, pointable
from ..names import guest_name
from ..parts.frames import LEARN, enlarged, note
from ..parts.walks import arrivals, follow, thread, threads, walker
from ..scene import Readouts, Scene
from ..svg import Box, Look, Span, Tag, Track, during, group, rect, tag, text, ticker

BEATS = ("plans", "episode", "batch", "turn", "rest")
SEARCHED = 40  # of the phase's episodes, for the one to show slowly
AFTER = 14  # the episodes that follow it


@dataclass(frozen=True, eq=False)
class Mind:
    """The learner, just before an episode."""

    visits: Ints  # (H, S, A): in its lifetime
    n: Floats  # (H, S, A): the last batch
    bonus: Floats  # (H, S, A): the mean over the guests
    routes: Ints  # (M, H): the states of each plan, if every move ends where it most often does


def minds(run: Run, l: int) -> Iterator[Mind]:
    """Before each of phase l's episodes, and after the last. It retraces the recorded ones."""
    planner = Planner(run.mdp.rewards, run.confidence.log_bonus, run.settings)
    for earlier in map(run.stage, range(l)):
        for states, actions in zip(earlier.states.tolist(), earlier.actions.tolist(), strict=True):
            planner.model.observe(states, actions)
    stage, visits = run.stage(l), run.visits[:l].sum(axis=0)
    for states, actions in zip(stage.states, stage.actions, strict=True):
        yield _mind(run, planner, visits)
        planner.model.observe(states.tolist(), actions.tolist())
        visits[np.arange(run.mdp.H), states[:-1], actions] += 1
    yield _mind(run, planner, visits)


def _mind(run: Run, planner: Planner, visits: Ints) -> Mind:
    mdp, n = run.mdp, planner.model.N.copy()
    planner.replan()
    variance = np.array([planner.moments(h)[1] for h in range(mdp.H)])  # (H, S, A, M)
    constants = mdp.H, planner.log_term, run.settings.c1, run.settings.c2
    bonus = planner.bonus(variance, np.maximum(n, 1)[..., None], *constants).mean(axis=-1)
    routes = np.full((mdp.M, mdp.H), mdp.mu.argmax())
    for h in range(mdp.H - 1):
        s = routes[:, h]
        routes[:, h + 1] = mdp.P[h, s, planner.policies[np.arange(mdp.M), h, s]].argmax(axis=-1)
    return Mind(visits.copy(), n, bonus, routes)


@dataclass(frozen=True, eq=False)
class TurningPoint:
    """The episode that is shown slowly, and what it changes."""

    k: int
    m: int
    row: tuple[int, int, int]  # the one to watch
    turned: list[int]  # the other guests whose routes change
    minds: list[Mind]  # from just before it


def turning_point(run: Run, l: int) -> TurningPoint:
    """Of the phase's first episodes, the one that best shows a bonus fall and plans turn."""
    seen, stage = list(islice(minds(run, l), SEARCHED + AFTER + 1)), run.stage(l)
    drawn = [members[0] for members in Crowd(run.mdp).groups]
    options = []
    for k, (before, after) in enumerate(zip(seen[:SEARCHED], seen[1:], strict=False)):
        changed = (before.routes != after.routes).any(axis=1)
        turned = [int(m) for m in drawn if changed[m] and m != stage.m[k]]
        for h, (s, a) in enumerate(zip(stage.states[k], stage.actions[k], strict=False)):
            row = (h, int(s), int(a))
            doubled = after.n[row] > max(before.n[row], 1)
            on_their_way = sum(before.routes[m, h] == s for m in turned)
            merit = doubled, on_their_way > 0, after.n[row] in (4, 8), on_their_way, -k, -h
            options.append(
                (merit, TurningPoint(k, int(stage.m[k]), row, turned, seen[k : k + AFTER + 2]))
            )
    return max(options, key=lambda option: option[0])[1]


def plans(run: Run, l: int, turn: TurningPoint, narrow: bool = False) -> Scene:
    scene = Scene("Optimistic learning: one episode, and every guest's plan", narrow)
    before, after = turn.minds[:2]
    _, episode, batch, turning, rest = (scene.beat(*beat) for beat in _script(run, turn))
    scene.still = turning.at(0.9)
    inside, side = enlarged(scene, LEARN, narrow_height=720)
    left, right = inside.inset(0, 0, 262, 0), inside.inset(inside.w - 248, 0, 0, 0)
    if narrow:
        left, right = inside.inset(0, 0, 0, 300), inside.inset(0, inside.h - 290, 0, 0)
    board, stage = Unrolled(run.mdp, left), run.stage(l)
    walk, falling = episode.part(0.15, 0.9), batch.part(0.55, 0.8)
    quick = rest.part(0, 0.92).split(len(turn.minds) - 2)

    lines = threads(board)
    for k, span in enumerate([walk, *quick], start=turn.k):
        gone = rest.start if span is walk else span.end
        look: Look = {"stroke_width": 4, "opacity": Track(1).to(Span(gone, gone + 0.5), 0)}
        points = board.way(stage.states[k], stage.actions[k])
        lines.add(thread(board, colour_of(stage.m[k]), points, span, stroke_opacity=1, **look))
    spot = board.spot_of[turn.row]
    x, y = board.spots[spot]
    r = 0.85 * board.reach
    ring = rect(
        "s ink",
        Box(x - r, y - 0.74 * board.pitch, 2 * r, 0.74 * board.pitch + r),
        rx=r,
        stroke_width=3,
    )
    scene.add(board.backdrop(), _rows(run, board, turn, walk, falling, quick), lines)
    scene.add(group(ring, display=during(batch.start, rest.start), pointer_events="none"))
    scene.add(walker(board, [(walk, stage.states[turn.k])]))
    scene.add(_small_plans(run, right, turn, episode, turning, quick))
    scene.add(_gauge(side, board.name(spot), before, after, turn.row, batch, rest))

    tables = [[board.pooled(t) for t in (m.visits, m.n, m.bonus * (m.n > 0))] for m in turn.minds]
    values = np.moveaxis(np.array(tables), 1, 2)  # (frames, spots, 3)
    names = {int(i): board.name(int(i)) for i in np.flatnonzero(values[-1, :, 0])}
    frames = [f"after {l * run.K + turn.k + i:,} episodes" for i in range(len(turn.minds))]
    times = [0, falling.start, *(span.end for span in quick)]
    columns = ["visits", "last batch", "mean bonus"]
    scene.readouts.append(Readouts("row", names, columns, frames, times, values))
    return scene


def _script(run: Run, turn: TurningPoint) -> list[tuple[str, float, str]]:
    before, after = turn.minds[:2]
    batch = "The ringed row's visit joins its batch. Its bonus falls only when a batch is full."
    if after.n[turn.row] > max(before.n[turn.row], 1):
        batch = (
            f"That visit fills the ringed row's batch. The row is rebuilt from "
            f"{after.n[turn.row]:.0f} samples, and its bonus falls "
            f"from {before.bonus[turn.row]:.2f} to {after.bonus[turn.row]:.2f}."
        )
    others = f"{len(turn.turned)} other guests' routes turn"
    if len(turn.turned) < 2:
        others = "another guest's route turns" if turn.turned else "no other guest's route turns"
    words = [
        "A row that is little known gets a large bonus (orange). Every guest has a plan, made as "
        "if the bonuses were real tips.",
        f"Only one plan is played: that of {guest_name(run.mdp, turn.m)}. Each row on its way "
        "gains a visit (green).",
        batch,
        f"All the plans share that model. So the robot plans again for everyone, and {others}.",
        "So it goes on. Wherever the robot practises the orange falls, and the plans move to "
        "where some is left.",
    ]
    return list(zip(BEATS, [6, 6, 7, 6, 10], words, strict=True))


def _rows(
    run: Run, board: Unrolled, turn: TurningPoint, walk: Span, falling: Span, quick: list[Span]
) -> Tag:
    """A disc of visits, under a bar of bonus. An untried row is worth H, so its bar is dashed."""
    mdp, drawn = run.mdp, group()
    reached = [mdp.mu > 0]
    for P in mdp.P[:-1]:
        reached.append(P[reached[-1]].any(axis=(0, 1)))
    most = max(mind.bonus.max() for mind in turn.minds)
    for h, s, a in zip(*np.nonzero(np.array(reached)[..., None].repeat(mdp.A, -1)), strict=True):
        spot = board.spot_of[h, s, a]
        x, y = board.spots[spot]
        n, bonus, visits = np.array(
            [[m.n[h, s, a], m.bonus[h, s, a], m.visits[h, s, a]] for m in turn.minds]
        ).T
        sizes = 0.62 * board.reach * (visits / turn.minds[-1].visits.max()) ** 0.25
        size = follow(sizes[0], [arrivals(walk, mdp.H)[h], *quick], sizes[1:])
        foot, tall, wide = y - 0.5 * board.reach, 0.62 * board.pitch, 0.62 * board.reach
        tops = foot - tall * bonus / most * (n > 0)
        ends = {"x1": x, "x2": x, "y1": foot, "y2": follow(tops[0], [falling, *quick], tops[1:])}
        parts = [
            tag("line", "s hope", stroke_width=wide, data_bonus=str(spot), **ends),
            tag("circle", "f learn", cx=x, cy=y, r=size),
        ]
        if not n[0]:
            untried = follow(1, [falling, *quick], (n[1:] == 0).astype(int))
            look: Look = {"stroke_width": 1.8, "stroke_dasharray": "4 3", "opacity": untried}
            parts.append(rect("s hope", Box(x - wide / 2, foot - tall, wide, tall), **look))
        drawn.add(pointable(f"row-{spot}", board.halo(spot), *parts))
    return drawn


def _small_plans(
    run: Run, box: Box, turn: TurningPoint, episode: Span, turning: Span, quick: list[Span]
) -> Tag:
    crowd = Crowd(run.mdp)
    across = 2 if box.h > box.w or len(crowd) < 4 else 4
    title = (
        "Every guest's plan"
        if len(crowd) == run.mdp.M
        else f"{len(crowd)} of the {run.mdp.M} plans"
    )
    drawn = group(text(title, box.x + box.w / 2, box.y + 16, font_size=19, font_weight="bold"))
    drawn.add(label("by its likeliest route", box.x + box.w / 2, box.y + 37))
    w, h = box.w / across, min((box.h - 44) / -(-len(crowd) // across), 226)
    for g, (m, *_) in enumerate(crowd.groups):
        tile = Box(box.x + w * (g % across), box.y + 44 + h * (g // across), w, h).inset(3, 3, 3, 3)
        board = Unrolled(run.mdp, tile.inset(4, 30, 4, 4), bare=True)
        first, *others = [
            tuple(board.nodes[board.node_of[np.arange(run.mdp.H), mind.routes[m]]].ravel())
            for mind in turn.minds
        ]
        route = Track(first)
        for span, points in zip([turning.part(0.25, 0.55), *quick], others, strict=True):
            route.to(span, points)
        parts = [board.backdrop(), guest(m, (tile.x + 14, tile.y + 26), 0.9)]
        parts.append(text(str(m + 1), tile.x + 26, tile.y + 23, anchor="start"))
        if m in turn.turned:
            shown = during(turning.at(0.2), turning.end)
            old = tag("polyline", "s soft", points=first, stroke_width=2, stroke_dasharray="3 4")
            said = text(
                "turns", tile.x + tile.w - 6, tile.y + 23, "evaluate", "end", font_weight="bold"
            )
            parts.append(
                group(old, said, rect("s evaluate", tile, rx=7, stroke_width=2.5), display=shown)
            )
        if m == turn.m:
            said = text(
                "played", tile.x + tile.w - 6, tile.y + 23, "learn", "end", font_weight="bold"
            )
            shown = during(episode.start, turning.end)
            parts.append(group(said, rect("s learn", tile, rx=7, stroke_width=2.5), display=shown))
        kind = "her" if m == 0 else "ink"
        parts.append(
            tag("polyline", f"s round {kind}", points=route, stroke_width=4, data_plan=str(m))
        )
        drawn.add(group(*parts))
    return drawn


def _gauge(
    side: Box,
    name: str,
    before: Mind,
    after: Mind,
    row: tuple[int, int, int],
    batch: Span,
    rest: Span,
) -> Tag:
    """The ringed row, close up. Before and after its beats, the column is the key."""
    visits, x = int(after.visits[row]), side.x + 4
    due = 1 << (visits - 1).bit_length()  # the visit at which the row is next rebuilt
    size = max(due // 2, 1)
    have = size - (due - visits)
    close_up = group(
        note(side, 20, "The ringed row", font_weight="bold"),
        display=during(batch.start, rest.start),
    )
    close_up.add(note(side, 43, name, font_size=17), note(side, 92, f"its batch of {size:,}"))
    slots = min(size, 8)
    for i in range(slots):
        at: Look = {"cx": x + 14 + 28 * i, "cy": side.y + 118, "r": 11}
        close_up.add(tag("circle", "s learn", stroke_width=1.5, **at))
        if (needs := (i + 1) * size / slots) <= have:
            at["r"] = Track(0).to(batch.part(0.15, 0.3), 11) if needs == have else 11
            close_up.add(tag("circle", "f learn", **at))
    old, new = before.bonus[row], after.bonus[row]
    falling = batch.part(0.55, 0.8)
    full = 220 / max(old, new, 1e-9)
    bar = Box(x, side.y + 222, full * old, 34)
    close_up.add(arrow("soft", (x + 110, side.y + 142), (x + 110, side.y + 182), width=2))
    close_up.add(rect("s hope", bar, stroke_dasharray="4 3", stroke_width=1.5))
    shorter = {"x": bar.x, "y": bar.y, "width": Track(bar.w).to(falling, full * new)}
    close_up.add(tag("rect", "f hope", height=bar.h, **shorter), note(side, 210, "its bonus"))
    words = [f"{old:.2f}", f"{old:.2f} → {new:.2f}"]
    close_up.add(ticker([0, falling.start], words, x, side.y + 288, anchor="start", font_size=26))

    marks = [
        rect("f hope", Box(x + 8, side.y + 8, 12, 30)),
        tag("circle", "f learn", cx=x + 14, cy=side.y + 68, r=9),
        rect("s hope", Box(x + 8, side.y + 96, 12, 30), stroke_width=1.8, stroke_dasharray="4 3"),
    ]
    said = ["a row's bonus", "its visits so far", "never tried: worth H"]
    lines = [note(side.inset(38, 0, 0, 0), 30 + 44 * i, words) for i, words in enumerate(said)]
    shown = Track("inline").key(batch.start, "none").key(rest.start, "inline")
    return group(close_up, group(*marks, *lines, display=shown))
