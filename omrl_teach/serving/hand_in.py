"""What JupyterLab's Export → HTML keeps when "Sanitize" is ticked, as it is at first.

nbconvert's own list allows no picture, paragraph or heading, and prints their tags as text. This
one allows what a lesson is made of, and still nothing that can run or load from elsewhere.
"""

import re

import bleach

TAGS = """a b blockquote br code details div em figcaption figure h1 h2 h3 h4 h5 h6 hr i img li ol p
pre small span strong sub summary sup table tbody td th thead tr ul""".split()  # noqa: SIM905
ADDRESSES = {
    ("a", "href"): re.compile(r"https?://.*|[\w./%-]*(#.*)?"),
    ("img", "src"): re.compile(r"data:image/(png|jpeg|gif);base64,[\w+/=\s]*"),
}
UNSEEN = re.compile(r"<(style|script)\b.*?</\1>", re.DOTALL | re.IGNORECASE)


def clean_html(html: object) -> str:
    text = html.decode() if isinstance(html, bytes) else str(html)
    text = UNSEEN.sub("", text)  # bleach would drop the tags, but show what is between them
    protocols = {"http", "https", "data"}
    return str(bleach.clean(text, set(TAGS), _is_safe, protocols, strip=True))


def _is_safe(tag: str, attribute: str, value: str) -> bool:
    if address := ADDRESSES.get((tag, attribute)):
        return bool(address.fullmatch(value))
    return attribute in ("alt", "class", "id", "start")
