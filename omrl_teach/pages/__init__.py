"""A notebook as a page or a deck, for the app and the export alike. Its scripts are in web/."""

from pathlib import Path

WEB = Path(__file__).parent / "web"
SHEETS = ("page.css", "deck.css", "print.css", "../../browser/web/desk.css")
PAGE_STYLES = "".join((WEB / name).read_text(encoding="utf-8") for name in SHEETS)
