"""A map's rows, from whatever form it was typed, pasted or saved in."""

import csv
import re
import unicodedata
from string import ascii_letters
from warnings import warn

import numpy as np

from .map_frame import inside_fence, is_title, under_title
from .map_source import MapSource, decode

MAX_SIDE = 20
MAX_PADDED = 50_000  # rows × the longest, blank margins included
LEGEND = "Use # for a wall, . for floor, @ for a start and the letters A–Z for goals."
TYPOGRAPHY = str.maketrans({"…": "...", "‘": "'", "’": "'", "“": '"', "”": '"', "„": '"'})
# Python source: a name before =, : or (, then a string, a comment, a row's end, or punctuation.
SOURCE = re.compile(
    r"""(?:\w[\w.]{,40}(?::[^=\n]{,40})?|"\w+"|'\w+')[ ]*[=:(]"""
    r"""|[rb]?("{3}|'{3}|"|')(.*?)\1|#(?![#.@ A-Z]*(?:\n|$))[^\n]*|([\])\n])|[\s,\[({}\\]""",
    re.DOTALL,
)


def read_map(source: MapSource) -> list[str]:
    """Rows of equal length, in upper case, with . for floor. It warns of whatever it skips."""
    text = re.sub(r"[^\S\t\n]", " ", decode(source).translate(TYPOGRAPHY))
    text = re.sub(r"\Asep=.(?=\n)", "", text)  # a spreadsheet's note of its separator
    lines, fence = inside_fence(text.split("\n"))
    try:
        rows, title = _read_rows("\n".join(lines)), _doubt_about_a_title(lines)
    except ValueError:  # only now, since every letter of a title is also a goal
        lines, title = under_title(lines)
        if not title:
            raise
        rows = _read_rows("\n".join(lines))
    for note in filter(None, [fence, title]):
        warn(note, stacklevel=4)
    return rows


def _doubt_about_a_title(lines: list[str]) -> str:
    first = next((line.strip() for line in lines if line.strip()), "")
    if not (is_title(first) and re.fullmatch("[A-Z][a-z][A-Za-z ]+", first)):
        return ""
    return (
        f"{first[:40]!r} was read as a row of goals. If it is a title, put a blank line under it."
    )


def _read_rows(text: str) -> list[str]:
    lines = _from_sheet(text) or _from_spaces(_unquoted(text).split("\n"))
    filled = [(number, line) for number, line in enumerate(lines, start=1) if line.strip()]
    rows: list[str] = []
    for number, line in filled:
        if number != filled[0][0] + len(rows):
            raise ValueError(f"Line {number - 1}, column 1: delete this blank line in the map.")
        rows.append(_read_row(number, line, width=len(rows[0]) if rows else None))
    return rows


def _from_sheet(text: str) -> list[str] | None:
    """The lines of a table with at most one symbol in each cell, or None if it is no such table."""
    for separator in (mark for mark in ",;|\t" if mark in text):
        lines = [line if separator in line else line.strip() for line in text.split("\n")]
        table = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        cells = [[cell.strip().removeprefix("'") or " " for cell in row] for row in table]
        if all(len(cell) == 1 for row in cells for cell in row):
            rows = ["".join(row) for row in cells]
            if len({len(row) for row in rows if row}) > 1:  # an editor added or trimmed blanks
                if "." in text:
                    return rows
                rows = [row.rstrip() or row[:1] for row in rows]
            return _blanks_as_floor(rows)
        if re.search(r"[\[(]", text) or _unquoted(text) != text:
            continue
        if separator != "\t" and not "".join("".join(row[1:]) for row in cells).strip():
            return _from_spaces([row[0] if row else "" for row in cells])  # a whole row in a cell
        if separator != "\t" or ("." not in text and any(" " in row[1:-1] for row in cells)):
            line, cell = next((i, c) for i, row in enumerate(cells, 1) for c in row if len(c) > 1)
            raise ValueError(f"Line {line}: {cell[:20]!r} is more than one symbol in one cell.")
    return None


def _unquoted(text: str) -> str:
    """The rows inside Python source, or inside a spreadsheet's quotes."""
    tokens, end = [], 0
    while token := SOURCE.match(text, end):  # searching on past a misfit would take quadratic time
        tokens.append(token)
        end = token.end()
    strings = [token[2] for token in tokens if token[1]]
    if not strings or end < len(text):
        return re.sub(r'(?m)^"([^"\n]*)"$', r"\1", text)  # a spreadsheet may quote only some
    if all(len(string) == 1 for string in strings):  # a list for each row
        cells = "".join(token[2] or "\n" * bool(token[3]) for token in tokens)
        return re.sub("\n+", "\n", cells).replace(" ", ".")
    rows = (s.replace("\\\n", "").replace("\\n", "\n").removesuffix("\n") for s in strings)
    return "\n".join(rows)


def _from_spaces(lines: list[str]) -> list[str]:
    """In a map with no dots, spaces are floor, unless they only line the columns up."""
    rows = [line for line in lines if line.strip()]
    columns = [tuple(mark.start() for mark in re.finditer(r"\S", row)) for row in rows]
    if "." in "".join(rows) or len(set(columns)) <= 1 or "\t" in "".join(map(str.strip, rows)):
        return lines
    indent = min(marks[0] for marks in columns)
    if len({len(row) for row in rows}) > 1 and len({marks[-1] for marks in columns}) > 1:
        if len({marks[0] for marks in columns[1:]}) <= 1:
            return lines
        raise ValueError("These rows differ in length and in indentation. Write . for floor.")
    if indent and not all(row[indent] == "#" for row in rows):
        raise ValueError("The spaces on the left may be floor or indentation. Write . for floor.")
    width = max(map(len, rows))
    lines = [line[indent:] if line.strip() or len(line) == width else "" for line in lines]
    if not "".join(line[1::2] for line in lines).strip():  # a space after every cell?
        halves = [line[::2] for line in lines]
        if not (rows[0] + rows[-1]).strip("# \t") and " " not in rows[0].strip()[::2]:
            return _blanks_as_floor(halves)
        if any(half.strip() and " " not in half for half in halves):
            raise ValueError("These spaces may be floor or gaps between cells. Write . for floor.")
    return _blanks_as_floor(lines)


def _blanks_as_floor(lines: list[str]) -> list[str]:
    """Fill blank cells with floor, unless dots or an outer wall show that they are a margin."""
    used = [i for i, line in enumerate(lines) if line]
    if not used:
        return lines
    rows = lines[used[0] : used[-1] + 1]
    if "" in rows or not "".join(rows).strip():
        return [line.replace(" ", ".") for line in lines]
    height, width = len(rows), max(map(len, rows))
    if height * width > MAX_PADDED:
        raise ValueError(f"The map is {height} by {width}; the limit is {MAX_SIDE} a side.")
    grid = np.array([list(row.ljust(width)) for row in rows])
    tight = grid[np.ix_((grid != " ").any(axis=1), (grid != " ").any(axis=0))]
    grid, doubt = tight if "." in tight and " " not in tight else grid, False
    for _ in range(4):  # each side takes its turn on top
        top, columns = (grid != " ").any(axis=1).argmax(), np.flatnonzero((grid != " ").any(axis=0))
        walled = (grid[top, columns[0] : columns[-1] + 1] == "#").all()
        grid, doubt = np.rot90(grid[top:] if walled else grid), doubt or (top and not walled)
    if doubt:
        warn("Blank cells along a whole edge were read as floor. Delete any margin.", stacklevel=7)
    return lines[: used[0]] + ["".join(row).replace(" ", ".") for row in grid]


def _read_row(number: int, line: str, width: int | None) -> str:
    row = ""
    for column, mark in enumerate(line, start=1):
        where = f"Line {number}, column {column}"
        if mark not in "#.@ \t" + ascii_letters:
            name = unicodedata.name(mark, "a control character").lower()
            raise ValueError(f"{where}: {mark!r} ({name}) is not a map symbol. {LEGEND}")
        row += mark.upper().strip()
        if width is not None and len(row) > width:
            raise ValueError(f"{where}: this row runs past the {width} cells of the first row.")
    if width is not None and len(row) < width:
        raise ValueError(
            f"Line {number}, column {len(line.rstrip()) + 1}: this row ends after {len(row)} "
            f"cells, but the first row has {width}. Fill it with . or #, not with spaces."
        )
    return row
