import json
import pickle
import zipfile
from dataclasses import fields, replace
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest

import omrl_teach as omrl

VERSION_1 = Path(__file__).parent / "fixtures/run_v1.omrl"


def assert_same(a, b):
    for field in fields(a):
        left, right = getattr(a, field.name), getattr(b, field.name)
        if isinstance(left, omrl.MDP):
            assert_same(left, right)
        else:
            assert np.array_equal(left, right), field.name


def test_worlds_and_runs_come_back_whole(tmp_path):
    world = omrl.grid_world("A.@\n#.B", H=4)
    run = omrl.learn(world, 20, 3, 0.03, replace(omrl.PAPER, eta=np.float32(0.5)), seed=7)
    for thing in (world, omrl.two_wings(2), run):
        omrl.save(thing, tmp_path / "δ.omrl")
        assert_same(thing, omrl.load(str(tmp_path / "δ.omrl")))


def test_a_version_1_file_still_opens():
    run = omrl.load(VERSION_1)
    assert (run.K, run.L, run.delta, run.seed, run.settings) == (20, 3, 0.1, 5, omrl.CLASSROOM)
    assert run.mdp.layout.rewards == ("goal A", "goal B") and run.mdp.layout.cells[-1] == (1, 2)
    assert run.errors == pytest.approx([1.27599, 1.607267], abs=1e-6)
    assert run.episode(2, 19).states.tolist() == [2, 1, 2, 1, 2]
    assert run.mixture(0).value() == pytest.approx(run.v_star[0] - run.errors[0])


def test_an_interrupted_save_leaves_the_old_file(tmp_path, monkeypatch):
    omrl.save(omrl.two_wings(2), path := tmp_path / "world.omrl")

    def fail(*args, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(np, "save", fail)
    with pytest.raises(KeyboardInterrupt):
        omrl.save(omrl.two_wings(5), path)
    assert omrl.load(path).M == 2 and list(tmp_path.iterdir()) == [path]


def edited(name, data):
    with zipfile.ZipFile(VERSION_1) as old, zipfile.ZipFile(file := BytesIO(), "w") as new:
        for member in old.namelist():
            if member != name or data:
                new.writestr(member, data if member == name else old.read(member))
    return file.getvalue()


def npy(array):
    np.save(file := BytesIO(), array)
    return file.getvalue()


@pytest.mark.parametrize(
    "data, words",
    [
        (VERSION_1.read_bytes()[:-200], "cut short"),
        (b"", "cut short"),
        (pickle.dumps([1]), "another kind"),
        (edited("header.json", None), "another program"),
        (edited("header.json", json.dumps({"format": "omrl_teach", "version": 2})), "upgrade"),
        (edited("p.npy", None), "a part is missing"),
        (edited("p.npy", npy(np.array([{}]))), "p does not hold numbers"),
        (edited("p.npy", npy(np.ones(3))), "p has shape"),
        (edited("p.npy", npy(np.ones(1000))[:200]), "p is cut short"),
    ],
    ids=range(9),
)
def test_a_damaged_or_foreign_file_is_explained(data, words, tmp_path):
    (path := tmp_path / "file.omrl").write_bytes(data)
    with pytest.raises(ValueError, match=f"Cannot load.*{words}"):
        omrl.load(path)
