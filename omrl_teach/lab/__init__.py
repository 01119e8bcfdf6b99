"""What every lab is built from. Start with definition.py, which is what a lab's author writes."""

from pathlib import Path

WEB = Path(__file__).parent / "web"
STYLES = (WEB / "labs.css").read_text(encoding="utf-8")
WIDGET = "application/vnd.jupyter.widget-view+json"  # the type of a live output
PAGE_OPTIONS = ("view", "theme", "template", "token")  # parts of a link that are not controls


def course_script() -> str:
    """What makes a page's predictions, progress and glossary work."""
    names = ("course.json", "glossary.js", "course.js")
    data, *scripts = ((WEB / name).read_text(encoding="utf-8") for name in names)
    body = f"const COURSE = (window.omrlCourse = {data});\n{''.join(scripts)}"
    return f"\nif (!window.omrlCourse) {{\n{body}}}\n"  # once, however many labs bring it
