"""What a lab does when its page asks for something. web/keeper.js sends the hardest request."""

import json
import re
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .base import Lab

LONGEST_STATE = 3_000_000  # characters: the longest map and its undo history, each one escaped


def answer(lab: "Lab[Any]", message: dict[str, Any]) -> None:
    with lab.reporting():
        _answer(lab, message)


def _answer(lab: "Lab[Any]", message: dict[str, Any]) -> None:
    ending = message.get("download")
    finished = lab.screen.progress < 0  # or else the picture may be of other controls
    if ending in lab.files.values() and lab.ready and finished:
        name = re.sub(r"[^a-z0-9]+", "-", lab.title.lower()).strip("-")
        with lab.updating():
            lab.screen.offer(f"{name}.{ending}", lab.export(str(ending)))
    elif "round" in message:
        catch_up(lab, message.get("state"), message["moves"])
        lab.screen.send({"agreed": message["round"]})
    elif "keep" in message and finished:
        lab.view.keep()
    elif "pick" in message and not lab.screen.error:
        lab.pick(message["pick"], message["panel"])
    elif "fit" in message and (lab.view.fit(*message["fit"]) or not lab.screen.png):
        lab.refresh("draw", wait=False)  # in the app, the first of these wakes the lab


def _saved_state(lab: "Lab[Any]", text: str) -> dict[str, Any]:
    with suppress(ValueError, TypeError, RecursionError):
        if len(text) <= LONGEST_STATE and isinstance(state := json.loads(text), dict):
            return state
    lab.bar.refuse("What this tab had kept is damaged or too large, so it was not restored.")
    return {}


def catch_up(lab: "Lab[Any]", state: str | None, moves: dict[str, object]) -> None:
    """Take what the browser could not deliver, and send again what it may have missed."""
    if state:
        lab.restore(_saved_state(lab, state))
    if moves:
        with lab.updating():
            lab.bar.take(moves)
        lab.refresh(wait=False)
    lab.bar.resend()
    lab.screen.send_state([name for name in lab.screen.keys if not name.startswith("_")])
