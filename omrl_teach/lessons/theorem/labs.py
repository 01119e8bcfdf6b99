"""The labs of lesson 07. More are in scale.py and lemmas.py."""

from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ... import theory
from ...algorithm.loop import PAPER_RULES, Rules
from ...algorithm.settings import PAPER
from ...checks import Floats
from ...experiments.methods import METHODS
from ...lab import controls as c
from ...lab.base import Lab, Numbers
from ...lab.screen import About
from ...learning import learn
from ...plots import curves, data, race, style, touch
from ...run import Run
from ...worlds.wings import two_wings
from . import bounds as formulas
from . import study
from .lemmas import Lemmas as Lemmas
from .lemmas import Rates as Rates
from .scale import Eventually as Eventually
from .scale import Promise as Promise

SIZES = (
    c.Slider("S", "states S", 7, [2, 3, 5, 7, 10, 20, 50, 100]),
    c.Slider("A", "actions A", 3, [2, 3, 5, 10, 20]),
    c.Slider("H", "horizon H", 5, [1, 2, 3, 5, 10, 20, 50, 100]),
    c.Slider("M", "rewards M", 32, [2, 8, 32, 128, 1024, 10**4, 10**6, 10**9]),
    c.Slider("epsilon", "accuracy ε", 0.1, c.steps(0.001, 1)),
)


class Calculator(Lab[theory.Schedule]):
    title = "The theorem's K and L"
    controls = (*SIZES, c.DELTA, c.Slider("C", "C (unknown)", 1, c.steps(0.01, 1000)))
    size = (10.4, 3.1)

    def compute(self) -> theory.Schedule:
        return self._with()

    def _with(self, **changes: float) -> theory.Schedule:
        v: Any = SimpleNamespace(**vars(self.v) | changes)  # it has all the sizes of a world
        return theory.schedule(v, v.epsilon, v.delta, v.C)

    def draw(self, by_epsilon: Axes, by_M: Axes) -> None:
        epsilons, Ms = np.geomspace(0.001, 1, 13), 2 ** np.arange(1, 31)
        style.label(by_epsilon, "Episodes 9KL against accuracy", "ε", log="xy")
        curves.line(
            by_epsilon,
            epsilons,
            [float(self._with(epsilon=e).episodes) for e in epsilons],
            style.TRUE,
            "9KL",
        )
        curves.cursor(by_epsilon, self.v.epsilon)
        touch.along(by_epsilon, "epsilon", SIZES[-1].values)
        style.steady(by_epsilon, y=(1e6, 1.2e18))
        style.label(by_M, "Against the number of rewards", "M", "times the cost at M = 2", log="x")
        costs = [self._with(M=M).episodes / self._with(M=2).episodes for M in Ms.tolist()]
        curves.line(by_M, Ms, costs, style.TRUE, "the theorem")
        curves.line(by_M, Ms[:9], Ms[:9] / 2, style.OTHER, "in proportion to M", ls=":")
        by_M.set_ylim(0, 200)
        touch.along(by_M, "M", SIZES[-2].values)
        curves.cursor(by_M, self.v.M)
        style.legend(by_M)

    def numbers(self) -> Numbers:
        plan = self.result
        return {
            "ι": round(plan.iota),
            "K": plan.K,
            "L": plan.L,
            "9KL": style.scientific(plan.episodes),
        }

    def caption(self) -> str:
        return (
            "Squaring M would multiply the episodes by "
            f"{self._with(M=self.v.M**2).episodes / self.result.episodes:.2f}, and halving ε by "
            f"{self._with(epsilon=self.v.epsilon / 2).episodes / self.result.episodes:.2f}. The "
            f"paper does not give C, so C = {self.v.C:g} is only your guess."
        )


class Bounds(Lab[dict[str, float]]):
    title = "Table 1 as curves"
    controls = (*SIZES, c.Slider("power", "* power of log M", 1, [1, 2, 3]))
    panels = ((1, 1, 0.55),)
    size = (10.4, 4.3)
    gap = 0.8
    ghosts = False  # seven curves are enough
    FOOTNOTE = (
        "* Table 1 has log M.\nThe paper's text has\npolylog(M), and only\n"
        "for M polynomial\nin S, A and H."
    )

    def _bound(self, row: str, **changes: float) -> float:
        v = self.v
        at = {"log_M": np.log(v.M), "epsilon": v.epsilon} | changes
        return formulas.table_bound(row, v.S, v.A, v.H, power=v.power, **at)

    def compute(self) -> dict[str, float]:
        return {row: self._bound(row) for row in formulas.TABLE_1}

    def draw(self, by_epsilon: Axes, by_M: Axes, key: Axes) -> None:
        v, epsilons = self.v, np.geomspace(1e-7, 1, 50)
        logs = np.geomspace(np.log(2), max(30, 4 * v.S), 50)
        style.label(
            by_epsilon, "Thick: burn-in dominates", "ε", "bound × ε², constants 1", log="xy"
        )
        style.label(by_M, "Grey: reward-free is cheaper", "log M", "bound, constants 1", log="xy")
        looks = {
            row: (METHODS[row].title, race.LOOKS[row][0], "-")
            for row in formulas.TABLE_1
            if row in METHODS
        }
        looks |= {
            "li": ("Li et al.*", *looks["li"][1:]),
            "ridel": ("Ridel and Cohen*", *looks["ridel"][1:]),
            "paper": ("This paper", style.ERROR, "-"),
        }
        for row, (name, colour, ls) in (
            looks | {"lower bound": ("Lower bound", style.TRUE, "--")}
        ).items():
            scaled = np.array([self._bound(row, epsilon=e) * e * e for e in epsilons])
            curves.line(by_epsilon, epsilons, scaled, colour, name, ls=ls, lw=1.6)
            burning = epsilons > formulas.burn_in_from(row, v.S, v.A, v.H)
            by_epsilon.plot(epsilons[burning], scaled[burning], color=colour, lw=5)
            curves.line(
                by_M, logs, [self._bound(row, log_M=g) for g in logs], colour, name, ls=ls, lw=1.6
            )
        by_M.axvspan(v.S, logs[-1], color=style.FAINT, alpha=0.5, lw=0)
        curves.cursor(by_epsilon, v.epsilon)
        curves.cursor(by_M, np.log(v.M))
        touch.along(by_epsilon, "epsilon", SIZES[-1].values)
        touch.along(by_M, "M", SIZES[-2].values, np.log(SIZES[-2].values))
        style.steady(by_epsilon, y=(800, 1.2e12))
        style.steady(by_M, y=(8e4, 1.2e14))
        footnote = Line2D([], [], ls="", label=self.FOOTNOTE)
        style.side_legend(key, [*by_M.get_legend_handles_labels()[0], footnote])

    def numbers(self) -> Numbers:
        rows = {
            "this paper": "paper",
            "Ridel and Cohen": "ridel",
            "Ménard et al.": "menard",
            "lower bound": "lower bound",
        }
        return {name: style.scientific(self.result[row]) for name, row in rows.items()}

    def caption(self) -> str:
        v, bounds = self.v, self.result
        return (
            f"All constants and hidden logarithms are set to 1. Here log M = {np.log(v.M):.1f} and "
            f"S = {v.S}, so this paper's bound is {bounds['paper'] / bounds['menard']:.2f} times "
            "the best reward-free one. Ridel and Cohen's burn-in dominates above ε = "
            f"{formulas.burn_in_from('ridel', v.S, v.A, v.H):.2g}. The starred bounds are "
            f"drawn with log M to the power {v.power}; the paper does not give their true power."
        )


class Proof(Lab[Run]):
    title = "The proof on a real run"
    controls = (
        c.K_slider(100),
        c.L_slider(50),
        c.M_slider(16),
        c.DELTA,
        c.reward_scrubber(lambda run: run.mdp.M),
        c.SEED,
    )
    panels = ((1.15, 1, 1),)
    size = (10.4, 3.7)
    gap = 0.7

    def compute(self) -> Run:
        v = self.v
        return learn(study.restless_hotel(v.M), v.K, v.L, v.delta, seed=v.seed, **self.peek(v.L))

    def _terms(self) -> dict[str, float]:
        m = self.v.reward - 1
        return {name: term[m] for name, term in study.error_terms(self.result).items()} | {
            "error": self.result.errors[m]
        }

    def draw(self, split: Axes, potential: Axes, gaps: Axes) -> None:
        run, x = self.result, np.arange(1, self.result.L + 1)
        style.label(split, f"1. Guest {self.v.reward}'s error, split", "value")
        colours = [style.OTHER, style.WEIGHT, style.CONSERVATIVE, style.OPTIMISTIC, style.ERROR]
        for y, ((name, value), colour) in enumerate(
            zip(self._terms().items(), colours, strict=True)
        ):
            curves.beam(split, y, value, colour, name)
            split.text(
                0, y - 0.2, name if y < 4 else "their sum: the error", ha="center", va="center"
            )
        reach = 2 if max(map(abs, self._terms().values())) < 2 else 5
        split.set(xlim=(-reach, reach), ylim=(4.6, -0.6), yticks=[])
        log_W, worst = study.potential(run)
        style.label(potential, "2. The potential", "phase ℓ", whole="x")
        curves.line(potential, x, log_W + np.log(run.mdp.M), style.TRUE, "log W + log M")
        curves.line(potential, x, worst, style.WEIGHT, "worst Σ gap / H")
        curves.line(potential, x, log_W, style.OTHER, "log W")
        style.steady(potential, (0, 52), (0, 20.8))
        style.legend(potential, "upper left")
        worst, weighted, cost = study.average_gaps(run)
        style.label(gaps, "3. Average gaps", "phase ℓ", log="y", whole="x")
        curves.line(gaps, x, 4 * weighted + cost, style.TRUE, "the bound")
        curves.line(gaps, x, worst, style.WEIGHT, "worst")
        curves.line(gaps, x, weighted, style.OTHER, "weighted")
        style.steady(gaps, (0, 52), (0.2, 200))
        style.legend(gaps)

    def numbers(self) -> Numbers:
        tiny = self._terms()["initial states"]  # three decimals would show it as 0
        return self._terms() | {"initial states": style.short(float(f"{tiny:.2g}"))}

    def caption(self) -> str:
        worst, weighted, cost = (curve[-1] for curve in study.average_gaps(self.result))
        return (
            f"The worst average gap is {worst:.2f}. The bound is 4 × {weighted:.2f} (the weighted "
            f"gap) + {cost:.2f} (H·log(64M/δ)/L) = {4 * weighted + cost:.2f}. This run has "
            "classroom constants, so the theorem does not cover it."
        )


class TwoSources(Lab[dict[str, Floats]]):
    title = "Two sources of log M"
    controls = (
        c.Slider("M", "rewards M", 32, [2, 8, 32, 128, 512]),
        c.Slider("K", "episodes K", 10**6, [10**5, 10**6, 10**7, 10**8]),
        c.Slider("L", "phases L", 200, [50, 100, 200, 500]),
        c.SEED,
    )
    size = (10.4, 3.1)
    cached = 16
    NAMES = {
        "bound": ["optimism's term", "the weights' term"],
        "run": ["weighted v̂⁺ − v", "worst gap − weighted gap"],
    }

    def compute(self) -> dict[str, Floats]:
        v = self.v

        def run(i: int, rules: Rules) -> Run:
            watch: Any = {"progress": lambda done: self.progress((i + done) / 2)}
            given = two_wings(v.M), v.K, v.L, 0.1, PAPER, v.seed
            return learn(*given, rules=rules, keep_episodes=False, **watch)

        self.offer("none of 2 runs", dict)
        return study.sources(run(0, PAPER_RULES), run(1, study.bonus_without(v.M)))

    def draw(self, bound: Axes, run: Axes) -> None:
        style.label(bound, "In the bound", "value; colour is log M's part")
        style.label(run, "On the run", "value; colour is log M's part")
        for ax, where, reach in [(bound, "bound", 4), (run, "run", 0.25)]:
            for y, (rest, part) in enumerate(self.result.get(where, [])):
                name, colour = self.NAMES[where][y], [style.OPTIMISTIC, style.WEIGHT][y]
                curves.beam(ax, y, rest + part, colour, name, f", of which {part:.3g} from log M")
                data.record(ax, "", {f"{name}, from log M": part})
                ax.barh(y + 0.2, rest, 0.33, color=style.FAINT)
                ax.text(0, y - 0.2, f" {name}: +{part:.3f}".replace("+-", "−"), va="center")
            style.steady(ax, x=(0, reach))
            ax.set(ylim=(1.6, -0.6), yticks=[])

    def numbers(self) -> Numbers:
        found: dict[str, float] = {}
        for where, rows in self.result.items():
            for source, part in zip(["optimism", "the weights"], rows[:, 1], strict=True):
                shown = About(part, f"{part:.3f}") if where == "run" else part
                found[f"{where}, through {source}"] = shown
        return found

    def caption(self) -> str:
        return (
            "The hotel, with the printed constants; the bound's hidden constant is set to 1. On "
            "the run, optimism's part is what disappears in a second run whose bonus leaves out "
            "log M. With one reward, the worst gap would be the weighted gap."
        )
