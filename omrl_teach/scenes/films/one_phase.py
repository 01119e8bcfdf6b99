"""The map of the course: one phase slowly, in its four parts, and then the rest of the run."""

from typing import NamedTuple

import numpy as np

from ...run import Run
from ..board import Board, board_for
from ..crowd import Crowd
from ..figures import Point, arrow, coin, colour_of, label, padlock, v_hat
from ..names import guest_name, slipped
from ..parts import frames, learning, readouts, replaying, weights
from ..parts.brackets import brackets, heights
from ..parts.frames import HEAD, panel, scrim
from ..parts.learning import Later, later_phases
from ..parts.walks import arrivals, thread, threads, walker
from ..scene import Scene
from ..svg import Box, Span, Tag, Track, during, group, path, tag, text, ticker
from ..watching import WatchedRun

BEATS = ("world", "draw", "learn", "quotas", "replay", "brackets", "stretch", "rescale", "rest")
WIDE = [(4, 4, 470, 300), (586, 4, 470, 300), (586, 350, 470, 206), (4, 350, 470, 206)]
STACKED = [(26, 4, 470, 300), (26, 364, 470, 300), (26, 712, 470, 206), (26, 966, 470, 206)]


class Plan(NamedTuple):
    """When each of BEATS happens."""

    world: Span
    draw: Span
    learn: Span
    quotas: Span
    replay: Span
    brackets: Span
    stretch: Span
    rescale: Span
    rest: Span

    @property
    def first_walk(self) -> Span:
        return self.draw.part(0.58, 1)

    @property
    def acting(self) -> list[list[Span]]:
        """When each of the four parts acts."""
        return [
            [Span(self.first_walk.start, self.learn.end)],
            [Span(self.quotas.start, self.replay.end)],
            [self.brackets],
            [self.draw.part(0.15, 0.58), Span(self.stretch.start, self.rescale.end)],
        ]


def one_phase(run: WatchedRun, l: int, narrow: bool = False) -> Scene:
    scene = Scene(f"Phase {l + 1} of Algorithm 1, in its four parts", narrow)
    when = Plan(*(scene.beat(*beat) for beat in _script(run, l)))
    later = later_phases(run, l, when.rest.part(0, 0.88))
    boxes = [Box(*box) for box in (STACKED if narrow else WIDE)]
    scene.height = max(box.y + box.h for box in boxes) + 4
    scene.still = when.stretch.end - 0.05

    parts = four_parts(run, l, boxes, when, later)
    for part, box, drawn, acting in zip(frames.PARTS, boxes, parts, when.acting, strict=True):
        drawn.children.insert(0, panel(part, box, acting))
        drawn.add(scrim(box, _cover(acting, when)))
    parts[0].add(_first_look(run, l, board_in(run, boxes[0]), when.world))
    links = _links_stacked(boxes, when) if narrow else _links(boxes, when)
    scene.add(*parts[1:], links, parts[0] if narrow else _close_up(parts[0], boxes[0], when))
    scene.add(*_travellers(run, l, boxes, when), _counter(run, l, boxes, later, when, narrow))
    scene.readouts.append(readouts.of_guests(run, l, later))
    scene.readouts.append(readouts.of_rows(run, board_in(run, boxes[0]), l, later))
    return scene


def board_in(run: Run, box: Box) -> Board:
    return board_for(run.mdp, box.inset(8, HEAD + 2, 14, 8))


def plot_in(box: Box) -> Box:
    return box.inset(30, HEAD + 10, 104, 38)


def bars_in(box: Box) -> Box:
    return box.inset(170, HEAD, 10, 38)


def wheel_in(box: Box) -> Point:
    return box.x + 88, box.y + (HEAD + box.h) / 2 - 2


def four_parts(run: WatchedRun, l: int, boxes: list[Box], when: Plan, later: Later) -> list[Tag]:
    """What happens inside each panel."""
    first, second = board_in(run, boxes[0]), board_in(run, boxes[1])
    slow = when.replay.part(0, 0.28)
    cues = replaying.Cues(
        cups=when.quotas.part(0.55, 0.75),
        crosses=when.quotas.part(0.55, 0.75),
        slow=[slow],
        first_pass=when.replay.part(0.3, 0.62),
        other_passes=when.replay.part(0.62, 0.95),
    )
    learner, examinee = [], []
    if run.replays:
        learner = [(when.first_walk, run.episode_states[l, 0])]
        examinee = [(slow, run.replays[l].states[0])]
    practice = learning.practice(run, l, first, when.first_walk, when.learn, later)
    robot = walker(first, learner, display=during(when.world.end if run.replays else 0))
    exam = replaying.exam(run, l, second, cues, later)

    plot = plot_in(boxes[2])
    gaps = brackets(
        run, l, plot, when.brackets.part(0.05, 0.3), when.brackets.part(0.4, 0.7), later
    )
    stretch, rescale = when.stretch.part(0.5, 0.8), when.rescale.part(0.1, 0.7)
    bars = weights.bars(run, l, bars_in(boxes[3]), stretch, rescale, later)
    turns = [(l, when.draw), (l + 1, rescale), *later]
    wheel = weights.wheel(run, wheel_in(boxes[3]), 68, turns, _needle(run, l, when))
    return [
        group(first.backdrop(), practice, robot),
        group(second.backdrop(), exam, walker(second, examinee)),
        group(gaps, _key(plot)),
        group(bars, wheel),
    ]


def _script(run: WatchedRun, l: int) -> list[tuple[str, float, str]]:
    """Each beat's name, seconds and words."""
    K, passes = f"{run.K:,}", run.settings.replays
    her = guest_name(run.mdp, 0)
    gaps = run.v_plus[:, 0] - run.v_minus[:, 0]
    drawn = f"{(run.episode_m[l] == 0).sum():,} of them for {her}" if run.replays else "as counts"
    flows = " Most are drawn as a flow." * (run.K > learning.MOST_THREADS and bool(run.replays))
    shown = f" The first {len(run.replays[l].states)} are drawn." if run.replays else ""
    walks = "The robot plays its most hopeful plan for that guest, and counts each move."
    walks = walks if run.replays else "This run is too long to keep its episodes."
    rest = (
        f"Phase after phase, the practice follows the weights. For {her}, the weight goes from "
        f"{run.p[l, 0]:.0%} to {run.p[-2, 0]:.0%}, "
        f"and the gap from {gaps[l]:.1f} to {gaps[-1]:.1f}."
    )
    words = [
        "Each guest tips the robot in other places, and it does not know where its moves "
        "lead." + " Here is one episode, with time running down." * bool(run.replays),
        f"Phase {l + 1} begins, and the weights p draw one guest. {walks}",
        f"It practises for {K} episodes, {drawn}. The green counts make one model, for every "
        f"guest.{flows}",
        "Practice flatters its own plans, so the robot sets an exam. A move that it made often "
        "becomes a cup to fill. A rare one is dropped (×).",
        f"The same policies walk again, {passes} times over, and fresh samples fill the cups. None "
        f"goes back to the learner.{shown}",
        "Every guest gets a bracket, from what the robot hopes for down to what the exam shows. A "
        "wide gap means that she may be badly served.",
        "Each gap stretches its guest's weight. The wider the gap, the more.",
        "The weights are scaled back to a total of 1, and the next phase draws from them.",
        rest if l + 1 < run.L else "That was the last phase.",
    ]
    seconds = [8, 7, 7, 6, 7, 8, 5, 4, 14 if l + 1 < run.L else 2]
    return list(zip(BEATS, seconds, words, strict=True))


def _cover(acting: list[Span], when: Plan) -> Track:
    """A part is hidden until it first acts, and then a little pale while others do."""
    opens = acting[0].start
    if opens == when.first_walk.start:  # the first part is the whole picture until then
        return Track(0)
    cover = Track(1).to(when.draw.part(0, 0.15), 0.88)
    return cover.to(Span(opens - 0.1, opens + 0.4), 0)


def _close_up(part: Tag, box: Box, when: Plan) -> Tag:
    """The scene opens on the world alone, without the panel around it."""
    zoom, out = 2.16, when.draw.part(0, 0.18)
    part.children[0].attributes["opacity"] = Track(0).to(out, 1)  # type: ignore[union-attr]
    corner = Track((530 - zoom * (box.x + box.w / 2), -zoom * (box.y + HEAD))).glide(out, (0, 0))
    return group(group(part, scale=Track(zoom).glide(out, 1)), translate=corner)


def _first_look(run: WatchedRun, l: int, board: Board, span: Span) -> Tag:
    """One of the phase's episodes, with its tips. We take one of guest 1's that slips, if any."""
    if not run.replays:
        return group()
    mdp, stage, walk = run.mdp, run.stage(l), span.part(0.15, 0.85)

    tips = mdp.rewards[stage.m[:, None], np.arange(mdp.H), stage.states[:, :-1], stage.actions]

    def slips(k: int) -> list[int]:
        s, a = stage.states[k].tolist(), stage.actions[k].tolist()
        return [h for h in range(mdp.H - 1) if slipped(mdp, h, s[h], a[h], s[h + 1])]

    k = max(
        range(min(run.K, 200)),
        key=lambda k: (stage.m[k] == 0, bool(slips(k)), round(tips[k].sum(), 6)),
    )
    states, m = stage.states[k], stage.m[k]
    points = board.nodes[board.node_of[np.arange(mdp.H), states[:-1]]]
    line = thread(board, colour_of(m), points, walk, stroke_width=3, stroke_opacity=1)
    drawn = group(threads(board, line), display=during(0, span.end))
    for h, ((x, y), moment) in enumerate(zip(points, arrivals(walk, mdp.H), strict=True)):
        tip = tips[k, h]
        marks = group(tag("circle", "f learn", cx=x, cy=y, r=3.5), display=during(moment.start))
        if tip > 0:
            marks.add(coin((x, y), 0.6 + 0.7 * tip))
            marks.add(text(f"tip {tip:.1f}", x - 11, y + 4, anchor="end", font_size=11))
        if h - 1 in slips(k):
            marks.add(text("slipped!", x + 11, y + 4, "evaluate", "start", font_size=11))
        drawn.add(marks)
    return drawn.add(walker(board, [(walk, states)]))


def _needle(run: WatchedRun, l: int, when: Plan) -> Track | None:
    """It spins to the phase's first guest, and then flicks to each of the next."""
    if not run.replays:
        return None
    guests = run.episode_m[l, : learning.MOST_THREADS].tolist()
    first, *rest = weights.angles(run.p[l], guests)
    turned = Track(0.0).glide(when.draw.part(0.18, 0.4), 360 + first)
    for k, angle in enumerate(rest, start=1):
        moment = learning.ending(when.learn, k, run.K)
        turned.to(Span(moment - 0.05, moment), 360 + angle)
    return turned


def _key(plot: Box) -> Tag:
    x, y = plot.x + plot.w + 14, plot.y + 22
    return group(
        v_hat("+", (x, y), 1.15),
        text("hope", x + 32, y, anchor="start", font_size=18),
        text("gap", x + 32, y + 42, anchor="start", font_size=18, font_weight="bold"),
        arrow("soft", (x + 8, y + 36), (x + 8, y + 8), width=1.5),
        arrow("soft", (x + 8, y + 36), (x + 8, y + 60), width=1.5),
        v_hat("-", (x, y + 84), 1.15),
        text("exam", x + 32, y + 84, anchor="start", font_size=18),
    )


def _appearing(span: Span, *parts: Tag) -> Tag:
    return group(*parts, opacity=Track(0).to(span.part(0, 0.1), 1))


def _links(boxes: list[Box], when: Plan) -> Tag:
    """What each part hands to the next. The seal is the arrow that is missing."""
    left, right = boxes[0].x + boxes[0].w + 7, boxes[1].x - 7
    above, below = boxes[0].y + boxes[0].h + 6, boxes[3].y - 6
    x, y = (left + right) / 2, (above + below) / 2 + 6
    return group(
        _appearing(
            when.draw.part(0.35, 1),
            arrow("reweight", (92, below), (92, above)),
            text("draws a guest", 106, y, "reweight", "start", font_size=18),
        ),
        _appearing(
            when.quotas,
            arrow("learn", (left, 84), (right, 84)),
            text("policies", x, 70, font_size=18),
            text("and visits", x, 110, font_size=18),
        ),
        _appearing(
            when.replay.part(0.3, 1),
            path(
                "s replay round",
                "M",
                right,
                190,
                "H",
                x + 22,
                stroke_width=3.5,
                stroke_dasharray="1 7",
            ),
            padlock((x, 188), 1.35),
            text("no sample", x, 228),
            text("goes back", x, 248),
        ),
        _appearing(
            when.brackets,
            arrow(
                "hope",
                (left - 40, above),
                (left - 40, y - 6),
                (right + 40, y - 6),
                (right + 40, below + 4),
            ),
            v_hat("+", (left - 76, y), 1.15),
        ),
        _appearing(
            when.brackets.part(0.35, 1),
            arrow("replay", (820, above), (820, below)),
            v_hat("-", (836, y), 1.15),
        ),
        _appearing(
            when.stretch,
            arrow("evaluate", (right, 456), (left, 456)),
            text("gaps", x, 442, font_size=18),
        ),
    )


def _links_stacked(boxes: list[Box], when: Plan) -> Tag:
    gutters = [(a.y + a.h + 6, b.y - 6) for a, b in zip(boxes, boxes[1:], strict=False)]
    down = [((70, top), (70, bottom)) for top, bottom in gutters]
    ys = [(top + bottom) / 2 + 6 for top, bottom in gutters]
    last = boxes[3].y + 120
    return group(
        _appearing(when.draw, arrow("reweight", (24, last), (7, last), (7, 90), (25, 90))),
        _appearing(
            when.quotas,
            arrow("learn", *down[0]),
            text("policies and visits", 84, ys[0], anchor="start", font_size=18),
            padlock((290, ys[0] - 6), 1.2),
            text("no sample goes back", 310, ys[0], anchor="start", font_size=18),
        ),
        _appearing(when.brackets, arrow("replay", *down[1]), v_hat("-", (86, ys[1]), 1.15)),
        _appearing(
            when.stretch,
            arrow("evaluate", *down[2]),
            text("gaps", 84, ys[2], anchor="start", font_size=18),
        ),
    )


def _travellers(run: WatchedRun, l: int, boxes: list[Box], when: Plan) -> list[Tag]:
    """The drawn guest goes to the robot, the visits to the replay, and the gaps to the weights."""
    first, second = board_in(run, boxes[0]), board_in(run, boxes[1])
    going = when.quotas.part(0.1, 0.55)
    visits = learning.radii(first, first.pooled(run.visits[l]), run.K)
    discs = [
        tag("circle", "f learn", cx=first.spots[spot, 0], cy=first.spots[spot, 1], r=visits[spot])
        for spot in np.flatnonzero(visits)
    ]
    shift = Track((0, 0)).glide(going, tuple(second.spots[0] - first.spots[0]))
    travellers = [group(*discs, translate=shift, display=during(going.start, when.quotas.at(0.62)))]

    crowd, plot, going = Crowd(run.mdp), plot_in(boxes[2]), when.stretch.part(0.05, 0.5)
    ends = heights(plot, crowd.mean(np.array([run.v_plus[l], run.v_minus[l]])), run.mdp.H)
    bars = bars_in(boxes[3])
    xs, targets = crowd.columns(plot)[0], crowd.columns(bars)[0]
    for g, (top, bottom) in enumerate(ends.T):
        place = Track((xs[g], bottom)).glide(going, (targets[g], bars.y + bars.h))
        gap = path(f"s {colour_of(g)}", "M0 0v", top - bottom, stroke_width=16, stroke_opacity=0.7)
        seen = Track(0).to(going.part(0, 0.05), 1).to(when.stretch.part(0.5, 0.7), 0)
        travellers.append(group(gap, translate=place, opacity=seen, pointer_events="none"))

    if run.replays:
        x, y = first.floor(int(run.episode_states[l, 0, 0]))
        span = when.draw.part(0.42, 0.56)
        travellers.append(frames.token(run.episode_m[l, 0], span, wheel_in(boxes[3]), (x + 20, y)))
    return travellers


def _counter(run: Run, l: int, boxes: list[Box], later: Later, when: Plan, narrow: bool) -> Tag:
    x, y = (420, boxes[3].y - 18) if narrow else (530, boxes[3].y + 170)
    times = [0, *(span.at(0.5) for _, span in later)]
    phases = [f"{each + 1}" for each in [l, *(phase for phase, _ in later)]]
    if narrow:
        return ticker(times, [f"phase {each} of {run.L:,}" for each in phases], x, y)
    numbers = ticker(times, phases, x, y + 12, font_size=30, font_weight="bold")
    around = label("phase", x, y - 18), numbers, label(f"of {run.L:,}", x, y + 32)
    return _appearing(when.draw, *around)
