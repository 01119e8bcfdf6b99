"""The playground: every control and every picture of a run on one screen."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, cast
from urllib.parse import parse_qsl, urlencode

from matplotlib.axes import Axes

from ...lab import PAGE_OPTIONS
from ...lab import controls as c
from ...lab.base import Numbers
from ...learning import learn
from ...plots import curves, heat, maps, phases, style
from ...run import Run
from ...scenes.films import one_phase
from ...scenes.scene import Scene
from ...scenes.watching import WatchedRun, watch
from ..common.run_lab import SCRUBBERS, RunLab, check_memory
from ..common.worlds import WORLDS, named_world
from .study import bonus_floor, waking_K

ITS_OWN = "The theorem covers these constants at its own K and L (lesson 7)."


class Playground(RunLab):
    """In Voilà it starts from the page's query string, such as `?K=200&world=random`."""

    title = "Playground"
    controls = (
        c.WorldChoice("world", "world", "two wings", WORLDS),
        c.CONSTANTS,
        c.K_slider(100, most=10**9, least=1),
        c.L_slider(30, most=5000),
        c.M_slider(32),
        c.DELTA,
        c.SEED,
        *SCRUBBERS,
        c.Choice("picture", "show", "charts", ["charts", "scene"], redo="draw"),
    )
    files = {**RunLab.files, "SVG": "svg"}
    beats = one_phase.BEATS
    panels = ((1, 1.25, 1, 1), (1, 1, 1))
    size = (11.2, 5.1)
    gap = 0.68

    def __init__(self, **values: object) -> None:
        link = dict(parse_qsl(os.environ.get("QUERY_STRING", ""), keep_blank_values=True))
        values = {name: text for name, text in link.items() if name not in PAGE_OPTIONS} | values
        self.pinned: Run | None = None
        self.pinned_values: dict[str, object] = {}
        pin = values.pop("pin", "")
        super().__init__(**values)
        if pin:
            self.bar.refusals()  # `set` is about to make them again
            self.set(pin=pin, **values)
        self.widget.add_class("omrl-wide")

    def set(self, /, **values: object) -> None:
        """As for any lab. `pin` is a query string: the settings of a run to compare against."""
        refused = ""
        if pin := dict(parse_qsl(str(values.pop("pin", "")))):
            before = vars(self.v)
            super().set(**pin)
            refused = self.screen.notice
            if self.screen.error:
                refused += f" The link's pinned run was left out. {self.screen.error}"
            self.pin()
            values = {name: before[name] for name in self._run_values()} | values
        super().set(**values)
        self.screen.notice = f"{refused} {self.screen.notice}".strip()

    def state(self) -> dict[str, Any]:
        return super().state() | ({"pin": urlencode(self.pinned_values)} if self.pinned else {})

    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {"Pin run": self.pin, "Unpin": self.unpin, "Reset": self.reset, **super().buttons()}

    def pin(self) -> None:
        """Keep this run on the page, to compare the next ones against."""
        try:
            self.pinned = self.result
        except ValueError:
            self.screen.notice = "There is no run to pin."
        else:
            self.pinned_values = self._run_values()
            self.refresh("draw")

    def _run_values(self) -> dict[str, object]:
        names = [control.name for control in self.controls if control.redo == "compute"]
        return {name: self.inputs[name].value for name in names}

    def unpin(self) -> None:
        self.pinned = None
        self.refresh("draw")

    def reset(self) -> None:
        self.pinned = None
        super().reset()

    def query(self) -> str:
        state = self.state()
        if state["picture"] == "charts":  # which every link once meant
            del state["picture"]
        return urlencode(state)

    def compute(self) -> Run:
        v = self.v
        mdp = named_world(v.world, v.M)
        settings = c.SETTINGS[v.constants]
        if v.K <= 2000 and v.L <= 100:  # so that links from before leaps give the same runs
            return watch(mdp, v.K, v.L, v.delta, settings, v.seed, **self.peek(v.L))
        check_memory(mdp, v.L)
        run = learn(mdp, v.K, v.L, v.delta, settings, v.seed, keep_episodes=False, **self.peek(v.L))
        unshown = run.replay_counts[:0].copy()  # they are large
        return replace(WatchedRun.of(run), replay_counts=unshown)

    def scene(self, narrow: bool) -> Scene | None:
        return self._scene(narrow) if self.v.picture == "scene" else None

    def _scene(self, narrow: bool) -> Scene:
        run, _, l = self.chosen
        return one_phase.one_phase(cast(WatchedRun, run), l, narrow)

    def export(self, ending: str) -> bytes:
        """As for any lab. The "svg" is the scene of the chosen phase."""
        return (
            self._scene(narrow=False).svg().encode() if ending == "svg" else super().export(ending)
        )

    @property
    def visits(self) -> heat.ColourScale:
        return heat.counts(max(self.v.K, 1000))

    def draw(self, *axes: Axes) -> None:
        policy, visits, own, weighted, weights, values, error = axes
        run, m, _ = self.chosen
        pinned = self.pinned
        self.draw_run(policy, own, weights, error)
        maps.table(visits, run.mdp, "Visits; ✓ is retained", self.visits, steps=False)
        maps.board(weighted, run.mdp, "Weighted by p", maps.presence(run.mdp), steps=False)
        phases.estimates(values, run, m, f"Estimates, m = {m + 1}")
        if pinned:
            phases.worst_error(error, pinned, style.TRUE, "pinned", ls="--", lw=1.5)
            if m < pinned.mdp.M:
                x = range(1, pinned.L + 2)
                curves.line(weights, x, pinned.p[:, m], style.TRUE, "pinned", ls="--", lw=1.5)
                style.steady(weights, (0, 52), (0, weights.get_ylim()[1]))
                style.legend(weights, "upper left", ncols=2)
            style.legend(error)

    def overlay(self, *axes: Axes) -> None:
        policy, visits, own, weighted, weights, values, error = axes
        run, _, l = self.chosen
        view = self.overlay_run(policy, own, weights, error)
        maps.row_counts(visits, run.mdp, run.visits[l], self.visits, retained=run.retained[l])
        maps.shade(weighted, run.mdp, view.weighted, maps.presence(run.mdp))
        curves.cursor(values, l + 1)

    def numbers(self) -> Numbers:
        run = self.result
        worst = self.result.errors.max()
        numbers: dict[str, float | str] = {
            "worst error": style.scientific(worst) if 0 < worst < 0.001 else worst,
            "9KL": run.episodes_used,
            "δ′": style.scientific(run.confidence.delta1),
            "δ″": style.scientific(run.confidence.delta2),
            "retention threshold": f"{run.threshold:.1f} visits",
            "bonus at n = 100": f"≥ {bonus_floor(run).bonus_at(100):.3f}",
        }
        return numbers | ({"pinned error": self.pinned.errors.max()} if self.pinned else {})

    def caption(self) -> str:
        run, m, l = self.chosen
        printed = self.v.constants == "paper"
        text = self._asleep() if printed and run.K < waking_K(run) else (
            f"Phase {l + 1} of {run.L}: {run.mdp.layout.rewards[m]} has weight {run.p[l, m]:.3f} "
            f"and gap v̂⁺ − v̂⁻ = {run.v_plus[l, m] - run.v_minus[l, m]:.2f}; "
            f"{run.retained[l].sum()} of {(run.visits[l] > 0).sum()} visited rows are retained. "
            + (ITS_OWN if printed else "The theorem does not cover the classroom constants.")
        )  # fmt: skip
        if run.mdp.M < self.v.M:
            text += f" This world has no more goals, so M is {run.mdp.M}."
        if self.pinned:
            now = vars(self.v)
            changes = [f"{k} = {was}" for k, was in self.pinned_values.items() if was != now[k]]
            text += f" The pinned run has {', '.join(changes) or 'the same settings'}."
        return text

    def _asleep(self) -> str:
        run = self.result
        facts = bonus_floor(run)
        K = next(K for K in c.steps(1, 10**10) if K >= waking_K(run))
        advice = f"With L = {run.L:,}, it takes about K = {K:,} to bring the error well down."
        if run.v_plus.min() < run.mdp.H - 1e-9:
            hope = (run.v_plus[-1] - run.v_star).max()
            return f"Learning has begun, but the bonus still lifts v̂⁺ {hope:.1f} above V*. {advice}"
        reason = "The bonuses along an episode still keep V̄ at H."
        if not facts.rows_past:
            reason = (
                f"The bonus alone exceeds H = {run.mdp.H} until a row's batch holds "
                f"{facts.batch_needed:,.0f} samples, and the largest holds {facts.largest_batch:,}."
            )
        return f"Nothing is learned yet. {reason} {advice}"
