"""Reading and clicking a lab's picture with no browser, through what it sends to one."""

import json
from base64 import b64decode

import numpy as np

from omrl_teach.lab import messages


def rows(lab, panel):
    notes = [
        n for layer in (lab.screen.marks, lab.screen.moving) for n in json.loads(layer)["notes"]
    ]
    return [row for note in notes if note["panel"] == panel for row in note["rows"]]


def spots(lab, panel):
    return [spot for row in rows(lab, panel) if isinstance(row, list) for spot in row]


def readouts(lab, panel):
    return [spot[4] for spot in spots(lab, panel)]


def traces(lab, panel):
    curves = (row for row in rows(lab, panel) if isinstance(row, dict))
    return {curve["name"]: np.frombuffer(b64decode(curve["y"])) for curve in curves}


def click(lab, panel, text):
    keys = next(spot[5] for spot in spots(lab, panel) if text in spot[4])
    assert set(keys) & set(lab.screen.picks)
    messages.answer(lab, {"pick": keys, "panel": panel})
