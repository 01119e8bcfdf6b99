"""What the lessons share. Start with base.py, which every lab is built on."""

from pathlib import Path

WEB = Path(__file__).parent / "web"
STYLES = (WEB / "labs.css").read_text(encoding="utf-8")
WIDGET = "application/vnd.jupyter.widget-view+json"  # the type of a live output
