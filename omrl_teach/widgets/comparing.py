"""How one result differs from another, in words for a student."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Comparison:
    tolerance: float = 1e-9
    strict: bool = False  # whether an array must be an array, and of ints if the answer's is
    parts: Sequence[str] = ()  # names for the parts of a tuple

    def difference(self, got: Any, want: Any, where: str = "") -> str:
        """The first way in which `got` is not `want`; or nothing."""
        if isinstance(want, BaseException) or isinstance(got, BaseException):
            return "" if type(got) is type(want) else "it raises"
        if isinstance(want, dict | tuple | list):
            return self._of_parts(got, want, where)
        if self.strict and isinstance(want, np.ndarray):
            if not isinstance(got, np.ndarray):
                return f"{_subject(where)} {brief(got)}, but it must be a NumPy array"
            if want.dtype.kind == "i" and got.dtype.kind not in "iu":
                return f"{_subject(where)} an array of {got.dtype.name}, but it must hold ints"
        try:
            array = np.asarray(got)
            same_shape = array.shape == np.shape(want)
            close = same_shape and np.isclose(array, want, 1e-7, self.tolerance, equal_nan=True)
        except (TypeError, ValueError):
            close = False
        if np.all(close):
            return ""
        if np.size(close) > 8:
            at = tuple(map(int, np.unravel_index(np.argmin(close), np.shape(close))))
            return self.difference(array[at], want[at], f"{where or 'result'}{list(at)}")
        return f"{_subject(where)} {brief(got)}, but the answer is {brief(want)}"

    def _of_parts(self, got: Any, want: Any, where: str) -> str:
        keys = list(want) if isinstance(want, dict) else range(len(want))
        try:
            if len(got) != len(want):
                return f"{_subject(where)} {len(got)} things, but the answer is {len(want)}"
            parts = [got[key] for key in keys]
        except (TypeError, KeyError, IndexError):
            return f"{_subject(where)} {brief(got)}, but the answer has {len(want)} parts"
        names = (not where and self.parts) or [f"{where or 'result'}[{key!r}]" for key in keys]
        found = map(self.difference, parts, [want[key] for key in keys], names)
        return next(filter(None, found), "")


def brief(value: object) -> str:
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biuf":
        if value.size > 12:
            return f"an array of shape {value.shape}"
        if value.dtype.kind == "f":
            value = np.vectorize(lambda x: float(f"{x:.6g}"), otypes=[float])(value)
        value = np.asarray(value).tolist()
    text = f"{value:.6g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 120 else f"a {type(value).__name__}"


def _subject(where: str) -> str:
    return f"your {where} is" if where else "you return"
