import csv
import subprocess
import sys
from io import StringIO
from urllib.parse import urlencode

import pytest
from matplotlib.text import Text

import omrl_teach as omrl
from omrl_teach import labs
from omrl_teach.labs import playground
from omrl_teach.widgets import controls
from omrl_teach.worlds.grid import MAPS

ARGUMENTS = {"PlugIn": ("backup", lambda *args: None), "AnyWorld": (omrl.random_mdp(4, 2, 3, 2),)}


def ends(control, widget):
    if isinstance(control, controls.Slider):
        return [control.values[0], control.values[-1]]
    if isinstance(control, controls.Scrubber):
        return [1, widget.max]
    return control.options if isinstance(control, controls.Choice) else MAPS.values()


def clipped(lab):
    """Words that run off the figure."""
    frame, found = lab.canvas.figure.bbox.padded(1), []
    for ax in lab.canvas.axes:
        words = [*ax.texts, ax._left_title, *filter(None, [ax.get_legend()])]
        words += [ax.xaxis.label, ax.yaxis.label] * ax.axison
        for word in words:
            box = word.get_window_extent()
            empty = isinstance(word, Text) and not word.get_text()
            if not empty and not (frame.contains(*box.p0) and frame.contains(*box.p1)):
                found.append(word)
    return found


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize("name", [name for name in labs.__all__ if name != "source"])
def test_every_control_at_both_ends(name):
    lab = getattr(labs, name)(*ARGUMENTS.get(name, ()))
    data, _ = lab._repr_mimebundle_()
    assert "image/png" in data and " = " in data["text/plain"] and not clipped(lab)
    assert lab.export("png")[1:4] == b"PNG" and lab.export("pdf")[:4] == b"%PDF"
    assert len(lab.export("csv").splitlines()) > 1 + len(lab.controls)
    defaults = vars(lab.v)
    for control in lab.controls:
        widget, seen = lab.inputs[control.name], set()
        for value in ends(control, widget):
            widget.value = value
            where = f"{control.name} = {value}"
            assert not lab.screen.error and lab.screen.caption, (where, lab.screen.error)
            assert "nan" not in repr(lab).split() and not clipped(lab), where
            seen.add((lab.screen.png, lab.screen.caption))
        assert len(seen) > 1 or control.name == "seed", f"{control.name} changes nothing"
        assert widget.description
        lab.set(**defaults)


def test_the_playgrounds_numbers_are_those_of_learn():
    lab = labs.Playground(world="random", K=20, L=5, M=4, delta=1e-6, seed=3)
    run = omrl.learn(omrl.random_mdp(M=4), 20, 5, 1e-6, seed=3)
    shown = dict(lab.screen.numbers)
    assert shown["worst error"] == f"{run.errors.max():.3f}" and shown["9KL"] == "900"
    assert shown["δ″"] == "10⁻¹¹" and shown["δ′"] == "1.3×10⁻¹³"
    rows = list(csv.reader(StringIO(lab.export("csv").decode("utf-8-sig"))))
    assert ["v_minus", "reward 4", "5", str(run.v_minus[4, 3])] in rows


def test_scrubbing_redraws_without_running_again(monkeypatch):
    lab = labs.Playground()
    first = lab.screen.png
    monkeypatch.setattr(playground, "learn", None)
    lab._cache.clear()
    for name, values in [("phase", [3, 30]), ("reward", [2, 1])]:
        lab.inputs[name].value = values[0]
        assert lab.screen.png != first and not lab.screen.error
        lab.inputs[name].value = values[1]
        assert lab.screen.png == first


def test_an_error_is_shown_and_the_lab_recovers(monkeypatch):
    lab = labs.Playground()
    with monkeypatch.context() as patch:
        patch.setattr(playground, "learn", lambda *args, **options: 1 / 0)
        lab.inputs["K"].value = 20
    assert "ZeroDivisionError" in lab.screen.error and not lab.screen.numbers
    lab.inputs["phase"].value = 2
    assert not lab.screen.error and lab.result.K == 20


def test_the_paper_constants_are_explained_from_the_run():
    lab = labs.Playground(constants="paper")
    needed = omrl.PAPER.c2 * lab.result.confidence.log_bonus
    assert "Nothing is learned yet" in lab.screen.caption and f"{needed:,.0f}" in lab.screen.caption


def test_a_link_restores_the_state_and_the_pinned_run(monkeypatch):
    lab = labs.Playground(K=20, world="random", M=4, delta=1e-12)
    lab.pin()
    lab.set(K=50, phase=7, reward=3)
    assert "The pinned run has K = 20" in lab.screen.caption
    monkeypatch.setenv("QUERY_STRING", lab.screen.query)
    restored = labs.Playground()
    assert restored.screen.png == lab.screen.png and not restored.screen.notice
    restored.reset()
    monkeypatch.delenv("QUERY_STRING")
    assert restored.screen.png == labs.Playground().screen.png


def test_bad_values_in_a_link_are_reported_and_good_ones_kept(monkeypatch):
    link = {"K": 10**9, "L": 5, "phase": 6, "delta": "nan", "self": "x", "pin": "M=3"}
    monkeypatch.setenv("QUERY_STRING", urlencode(link))
    lab = labs.Playground()
    for words in ["K cannot be", "phase cannot be", "delta cannot be", "'self'", "M cannot be"]:
        assert words in lab.screen.notice
    assert (lab.result.K, lab.result.L) == (100, 5)


def test_a_bad_map_is_kept_and_explained_and_an_example_can_be_undone():
    lab = labs.MapEditor(K=10, L=2)
    lab.inputs["map"].value = "A.@\n.?."
    assert "Line 2, column 2" in lab.screen.error and lab.v.map == "A.@\n.?."
    lab.buttons()["Crossroads"]()
    assert lab.result.mdp.M == 4 and not lab.screen.error
    lab.buttons()["Undo"]()
    assert lab.v.map == "A.@\n.?."
    lab.set(map="@A" + "." * 13 + "\n" + ("." * 15 + "\n") * 9, H=30, L=50)
    assert "past the limit" in lab.screen.error


def test_a_map_stays_text_in_a_spreadsheet_and_its_run_can_be_loaded(tmp_path):
    lab = labs.MapEditor(map="@.A", K=10, L=2)
    assert b"'@.A" in lab.export("csv")
    (path := tmp_path / "run.omrl").write_bytes(lab.export("omrl"))
    assert omrl.load(path).errors == lab.result.errors


USERS_RC = """
savefig.bbox: tight
savefig.transparent: True
figure.autolayout: True
figure.dpi: 30
text.usetex: True
font.family: serif
axes.grid: True
axes.facecolor: black
axes.xmargin: 0.4
axes.prop_cycle: cycler(color='rgb') + cycler(linestyle=['--', ':', '-.'])
lines.marker: x
patch.force_edgecolor: True
path.sketch: (1, 100, 2)
xtick.minor.visible: True
"""
DRAW = """
import hashlib, matplotlib, matplotlib.style, sys
matplotlib.style.use(sys.argv[1:])
before = list(dict.items(matplotlib.rcParams))
from omrl_teach import labs
for lab in [labs.Playground(K=10, L=2), labs.Guests(), labs.Figure1(), labs.HardFamily()]:
    lab.refresh("overlay")
    print(repr(lab), hashlib.sha256(lab.screen.png + lab.export("png")).hexdigest())
assert list(dict.items(matplotlib.rcParams)) == before and "matplotlib.pyplot" not in sys.modules
"""


def test_a_users_matplotlib_settings_and_the_labs_leave_each_other_alone(tmp_path):
    plain = subprocess.check_output([sys.executable, "-c", DRAW], cwd=tmp_path)
    (tmp_path / "matplotlibrc").write_text(USERS_RC)
    styles = ["dark_background", "seaborn-v0_8-poster", "classic"]
    for options in [[], styles]:
        assert (
            subprocess.check_output([sys.executable, "-c", DRAW, *options], cwd=tmp_path) == plain
        )
