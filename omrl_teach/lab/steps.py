"""A lab's steps, read from the text that a notebook gives to `guide`.

    5.2 The neglected guest
    1. Where is her weight after 50 phases?
       no: Still near 1/32 | Her gap is the widest, so her weight grows.
       yes: Well up | It grows until her gap has closed.
    2. Watch the practice follow. A step's words, or an answer's,
       may run over several lines.
       set: phase=1, signal="the gap"
       play: phase
    3. What happens with only two guests?
       show: M, seed

Every step starts from the values that the cell gave the lab, so it does not matter how the reader
came to it. `set` changes some, `show` unfolds more controls, and `play` and `press` name a
scrubber and a button.
"""

import ast
import re
from dataclasses import asdict, dataclass, field
from html import escape
from typing import Any

HEADING = re.compile(r"(?:(\d+(?:\.\d+)+) +)?(.*)")
START = re.compile(r"(\d+)[.)] +|(set|show|play|press|yes|no): *")
ALMOST = re.compile(r"(set|show|play|press|yes|no)(s? ?:|(?<=set) \w+ ?=)", re.IGNORECASE)


@dataclass(frozen=True)
class Guess:
    words: str
    reason: str
    right: bool


@dataclass
class Step:
    words: str
    values: dict[str, Any] = field(default_factory=dict)
    shows: list[str] = field(default_factory=list)
    plays: str = ""
    presses: list[str] = field(default_factory=list)
    answers: list[Guess] = field(default_factory=list)  # if it has any, it is a prediction

    @property
    def controls(self) -> list[str]:
        """The names of all the controls that it speaks of."""
        return [*self.values, *self.shows, *filter(None, [self.plays])]


@dataclass(frozen=True)
class Tour:
    number: str  # such as "5.2", or none
    title: str
    steps: list[Step]

    def for_the_page(self, settings: list[str]) -> dict[str, Any]:
        """`settings` has each step's, in words."""
        steps = [
            {
                "words": step.words,
                "controls": step.controls,
                "settings": values,
                "answers": [asdict(answer) for answer in step.answers],
            }
            for step, values in zip(self.steps, settings, strict=True)
        ]
        return {"number": self.number, "title": self.title, "steps": steps}


def parse(text: str) -> Tour:
    """Raises a ValueError that names the step, if the text is not as above."""
    heading, *lines = text.strip().splitlines() or [""]
    if START.match(heading):
        heading, lines = "", [heading, *lines]
    steps: list[Step] = []
    for kind, words in _items(lines):
        if kind == "step":
            steps.append(Step(words))
        elif steps:
            _add(steps[-1], kind, words, where=f"Step {len(steps)}")
        else:
            raise ValueError(f"“{words[:40]}” is in no step. Begin a step with “1. ”.")
    if not steps:
        raise ValueError("There are no steps. Begin each on a line of its own, with “1. ”.")
    for i, step in enumerate(steps, start=1):
        if step.answers and sum(answer.right for answer in step.answers) != 1:
            raise ValueError(f"Step {i} is a prediction, so it needs exactly one “yes:”.")
        if step.answers and (step.plays or step.presses):
            raise ValueError(f"Step {i} hides its picture, so play or press in the step after it.")
    number, title = HEADING.findall(heading)[0]
    return Tour(number, title.strip(), steps)


def _items(lines: list[str]) -> list[tuple[str, str]]:
    """Each item's kind and words. A line that begins no item goes on with the one before."""
    items: list[tuple[str, str]] = []
    for line in filter(None, map(str.strip, lines)):
        if start := START.match(line):
            items.append((start[2] or "step", line[start.end() :]))
        elif slip := ALMOST.match(line):
            raise ValueError(f"Begin “{line[:40]}” with “{slip[1].lower()}:”, or with other words.")
        else:
            kind, words = items.pop() if items else ("", "")
            items.append((kind, f"{words} {line}".strip()))
    return items


def _add(step: Step, kind: str, words: str, where: str) -> None:
    if kind == "set":
        step.values |= _keywords(words, where)
    elif kind == "show":
        step.shows += words.replace(",", " ").split()
    elif kind == "play":
        step.plays = words
    elif kind == "press":
        step.presses.append(words)
    else:
        answer, _, reason = words.partition("|")
        step.answers.append(Guess(answer.strip(), reason.strip(), right=kind == "yes"))


def _keywords(words: str, where: str) -> dict[str, Any]:
    """Read `M=8, world="lift"` as Python would, but run nothing."""
    try:
        call = ast.parse(f"set({words})", mode="eval").body
        if isinstance(call, ast.Call) and not call.args:
            return {str(each.arg): ast.literal_eval(each.value) for each in call.keywords}
    except (SyntaxError, ValueError):
        pass
    raise ValueError(
        f'{where}: cannot read “set: {words[:60]}”. Write it as set: M=8, world="lift"'
    )


def as_list(tour: dict[str, Any]) -> str:
    """What `for_the_page` gave, as plain HTML for a page with no script."""
    items = []
    for step in tour["steps"]:
        words = _html(step["words"])
        moved = f" <i>({escape(step['settings'])})</i>" if step["settings"] else ""
        if step["answers"]:
            question = f"<p><b>Predict.</b> {words} <i>Click your answer.</i></p>"
            answers = "".join(map(_folded, step["answers"]))
            items.append(f'<li><div class="omrl-predict">{question}{answers}</div>{moved}</li>')
        else:
            items.append(f"<li>{words}{moved}</li>")
    heading = escape(f"{tour['number']} {tour['title']}".strip())
    return f'<div class="omrl-list"><p><b>{heading}</b></p><ol>{"".join(items)}</ol></div>'


def _folded(answer: dict[str, Any]) -> str:
    verdict = f"{'✓ Yes.' if answer['right'] else '✗ No.'} {_html(answer['reason'])}"
    return f"<details><summary>{_html(answer['words'])}</summary><p>{verdict}</p></details>"


def _html(words: str) -> str:
    """Text stays text, but **this** is bold. web/card.js does the same."""
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(words))
