"""The labs of lesson 09. On the page, times, leaves, actions and candidates count from 1."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes

from ...checks import Ints
from ...lab import controls as c
from ...lab.base import Lab, Numbers
from ...plots import curves, marks, style, touch
from . import plots, study
from .counting import ALPHA, outside_proof
from .counting import Fano as Fano
from .counting import FixedStates as FixedStates
from .hard import HardWorld


def candidates(default: int, most: int) -> c.Slider:
    return c.Slider(
        "candidates", "candidates", default, [n for n in (2, 3, 7, 15, 31) if n <= most]
    )


class HardFamily(Lab[HardWorld]):
    title = "The hard family"
    controls = (
        c.Scrubber("t", "time t", 2, lambda world: world.T, redo="draw"),
        c.Scrubber("x", "leaf x", 3, lambda world: world.leaves, redo="draw"),
        c.Scrubber("a", "action a", 1, lambda world: world.A, redo="draw"),
        c.SEED,
    )
    panels = ((1.3, 1),)
    size = (10.4, 3.9)

    def compute(self) -> HardWorld:
        return HardWorld(candidates=3, alpha=1 / 24, depth=2, H=12, seed=self.v.seed)

    @property
    def at(self) -> tuple[int, int, int]:
        return self.v.t - 1, self.v.x - 1, self.v.a - 1

    def draw(self, picture: Axes, chances: Axes) -> None:
        world = self.result
        plots.tree(picture, world, *self.at)
        q = world.q[self.at]
        style.label(chances, "Where it lands", "absorbing state y", "chance − 1/8", whole="x")
        curves.bars(chances, q - 1 / len(q), plots.signs(q - 1 / len(q)), "tilt")
        curves.level(chances, 0, ls="-")
        chances.set_ylim(-0.012, 0.012)

    def numbers(self) -> Numbers:
        world = self.result
        return {
            "S": world.mdp.S,
            "H": world.H,
            "M": world.mdp.M,
            "hidden indices": world.hidden.size,
        }

    def caption(self) -> str:
        world, v = self.result, self.v
        return (
            f"Leave w at step {v.t}, reach leaf {v.x} at step {world.leaf_step(v.t - 1) + 1} and "
            f"take action {v.a}. Here the hidden index is {world.hidden[self.at] + 1} of "
            f"{world.candidates}: it tilts the chances by ±α/8, with α = 1/24. The same leaf at "
            "another time has an index of its own."
        )


class Detective(Lab[tuple[HardWorld, Ints]]):
    title = "Play the detective"
    controls = (
        c.Slider("episodes", "episodes", 100, c.steps(10, 50_000)),
        ALPHA,
        candidates(3, most=7),
        c.Slider("seed", "case", 0, c.SEED.values),
        *(c.Scrubber(f"guess{a}", f"guess, a = {a}", 1, lambda r: r[0].candidates) for a in (1, 2)),
    )
    panels = ((1, 1), (1, 1))
    size = (10.4, 4.6)
    ghosts = False
    accused: dict[str, object] | None = None

    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {"Check my guesses": self.accuse}

    def accuse(self) -> None:
        self.accused = vars(self.v)
        self.refresh("overlay")

    def compute(self) -> tuple[HardWorld, Ints]:
        world = HardWorld(self.v.candidates, self.v.alpha, seed=self.v.seed)
        return world, study.investigate(world, 0, 0, self.v.episodes)

    def draw(self, *axes: Axes) -> None:
        world, counts = self.result
        scores = study.match(counts, world.v)
        for a, (seen, matched) in enumerate([axes[:2], axes[2:]]):
            style.label(
                seen,
                f"Action {a + 1}: where episodes ended",
                "absorbing state y",
                "count",
                whole="xy",
            )
            curves.bars(seen, counts[a], style.VISITS, "count")
            style.label(matched, f"Action {a + 1}: each pattern's match", "candidate j", whole="x")
            curves.bars(matched, scores[a], style.OTHER, "_match", picks=f"guess{a + 1}")
            curves.level(matched, world.alpha, "α")
            reach = next(r for r in (0.4, 1.1) if max(abs(scores).max(), world.alpha) < r)
            matched.set(xlim=(0.4, world.candidates + 1.2), ylim=(-reach, reach))
            style.legend(matched, "lower right")

    def overlay(self, *axes: Axes) -> None:
        for ax, guess in [(axes[1], self.v.guess1), (axes[3], self.v.guess2)]:
            ax.plot(guess, 0, marks.GUESS, color=style.WEIGHT, mec=style.TRUE, ms=11)

    def numbers(self) -> Numbers:
        each = self.v.episodes // 2
        return {
            "episodes for each action": each,
            "signal α": self.v.alpha,
            "noise in a match": each**-0.5,
        }

    def caption(self) -> str:
        world = self.result[0]
        if self.accused != vars(self.v):
            return (
                "A true pattern's match averages α, and a false one's 0. Set your guesses (◆), "
                "then check them." + outside_proof(world)
            )
        first, second = world.hidden[0, 0] + 1
        right = int(first == self.v.guess1) + int(second == self.v.guess2)
        return (
            f"You got {right} of 2. The hidden indices were {first} and {second}. Move the case "
            "slider for new ones."
        )


class Decoder(Lab[tuple[HardWorld, study.Answers]]):
    title = "Good policies give the secret away"
    controls = (
        c.Slider("slack", "ε ÷ (αH/96)", 1, [0, 1, 2, 3, 4, 6, 12]),
        candidates(3, most=7),
        c.Scrubber("index", "hidden index", 1, lambda result: result[0].hidden.size, redo="draw"),
        c.SEED,
    )

    def compute(self) -> tuple[HardWorld, study.Answers]:
        world = HardWorld(self.v.candidates, seed=self.v.seed)
        return world, study.sloppy_answers(world, self.v.slack * world.alpha * world.H / 96)

    def draw(self, table: Axes, read: Axes) -> None:
        world, answers = self.result
        t, x, a = np.unravel_index(self.v.index - 1, world.hidden.shape)
        plots.comparisons(table, answers.lam[t, x, a, 0], f"λ({a + 1}) at t = {t + 1}, x = {x + 1}")
        style.label(read, "Every hidden index", "hidden index", "candidate", whole="xy")
        places, decoded = (
            range(1, world.hidden.size + 1),
            study.decode(answers.lam).ravel() + 1.0,
        )
        curves.line(
            read,
            places,
            world.hidden.ravel() + 1,
            style.TRUE,
            "truth",
            ls="",
            marker="_",
            mew=2,
            ms=22,
        )
        curves.line(
            read,
            places,
            np.where(decoded > 0, decoded, np.nan),
            style.WEIGHT,
            "decoded",
            ls="",
            marker=marks.GUESS,
        )
        read.set_ylim(0.5, 1.25 * world.candidates + 0.4)
        curves.cursor(read, self.v.index)
        touch.along(read, "index", places)
        style.legend(read, ncols=2)

    def numbers(self) -> Numbers:
        world, answers = self.result
        right = (study.decode(answers.lam) == world.hidden).sum()
        return {
            "M": world.mdp.M,
            "worst-reward error": f"{answers.worst_error:.4f}",
            "decoded": f"{right} of {world.hidden.size}",
        }

    def caption(self) -> str:
        world, answers = self.result
        return (
            f"Each of the {world.mdp.M} policies is as misleading as an error of "
            f"{answers.worst_error:.4f} allows. The decoder looks for the one line of the table "
            "that is above ½ all the way across; unless there is just one, it names nothing."
        )
