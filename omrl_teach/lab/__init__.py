"""What every lab is built from. Start with definition.py, which is what a lab's author writes."""

from .scripts import WEB

SHEETS = ("labs.css", "steps.css", "player.css")
STYLES = "".join((WEB / name).read_text(encoding="utf-8") for name in SHEETS)
WIDGET = "application/vnd.jupyter.widget-view+json"  # the type of a live output
PAGE_OPTIONS = ("view", "plan", "theme", "template", "token")  # in a link, but not controls
