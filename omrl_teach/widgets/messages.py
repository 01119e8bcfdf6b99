"""What a lab does when its page asks for something. web/keeper.js sends the hardest request."""

import json
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .base import Lab


def answer(lab: "Lab[Any]", message: dict[str, Any]) -> None:
    ending = message.get("download")
    if ending in lab.files.values() and not lab.screen.error:
        name = re.sub(r"[^a-z0-9]+", "-", lab.title.lower()).strip("-")
        with lab.updating():
            lab.screen.offer(f"{name}.{ending}", lab.export(str(ending)))
    elif "round" in message:
        catch_up(lab, message.get("state"), message["moves"])
        lab.screen.send({"agreed": message["round"]})
    elif "keep" in message:
        lab.still.keep(str(lab))  # `lab` is a weak proxy, which has a repr of its own


def catch_up(lab: "Lab[Any]", state: str | None, moves: dict[str, object]) -> None:
    """Take what the browser could not deliver, and send again what it may have missed."""
    if state:
        lab.restore(json.loads(state))
    if moves:
        with lab.updating():
            lab.bar.take(moves)
        lab.refresh()
    lab.bar.resend()
    lab.screen.send_state([name for name in lab.screen.keys if not name.startswith("_")])
