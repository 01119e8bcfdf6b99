"""TeX as MathML, which browsers draw with no script. We mend the converter's spacing."""

import re
from html import escape

from latex2mathml.converter import convert

BEFORE = {
    r"\\[Bb]ig(?=[(\[]|\\\{|\\lceil)": r"\\left",  # it misreads sized brackets
    r"\\[Bb]ig(?=[)\]]|\\\}|\\rceil)": r"\\right",
    r"\\mathbb E": "𝔼",
    r"\\mathcal R": "ℛ",
    r"\{,\}": r"\\text{,}",
    r"(?<=[\w}]) ?(?=\\(log|exp|min)(?![a-z]))": r"\\,",  # a function's name stands apart
    r"(\\log(?:_2|\^4)?) (?=[\w\\])": r"\1\\,",
}
AFTER = {
    r"<mo>&#x0002F;</mo>": "<mi>/</mi>",
    r"<msup>(<mi>[^<]*</mi><mi>&#x0203[23];</mi>)</msup>": r"<mrow>\1</mrow>",  # already raised
    r'<mover>(<mi>[^<]*</mi>)<mo stretchy="false">&#x0005E;</mo>': (
        r'<mover accent="true">\1<mo stretchy="false">ˆ</mo>'
    ),
}


def mathml(tex: str, block: bool) -> str:
    """What cannot be converted is shown as it was written."""
    try:
        made = convert(_replaced(tex, BEFORE), display="block" if block else "inline")
    except Exception:  # each of its errors has a class of its own
        return f"<code>{escape(tex)}</code>"
    return _replaced(made, AFTER)


def _replaced(text: str, rules: dict[str, str]) -> str:
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return text
