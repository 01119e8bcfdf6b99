"""Arithmetic that a visitor typed, read without running any of it as Python.

The text is parsed, and the tree is rebuilt from the few parts listed here. All else is refused.
"""

import ast
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from math import isfinite
from typing import Any

import numpy as np

LONGEST, DEEPEST = 200, 20
TYPOGRAPHY = str.maketrans(
    {"^": "**", "×": "*", "·": "*", "÷": "/", "≥": ">=", "−": "-", "√": "sqrt"}
)
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide, ast.MatMult: np.dot,
    ast.Pow: np.power, ast.USub: np.negative, ast.UAdd: np.positive,
}  # fmt: skip
OF_ONE = ("sqrt", "exp", "log", "log2", "abs", "floor", "ceil", "sum", "mean")
FUNCTIONS: dict[str, dict[int, Callable[..., Any]]] = {  # by name, and by the number of arguments
    **{name: {1: getattr(np, name)} for name in OF_ONE},
    "ln": {1: np.log},
    "min": {1: np.min, 2: np.minimum},
    "max": {1: np.max, 2: np.maximum},
    "at_least": {2: lambda a, b: np.greater_equal(a, b).astype(float)},
}
Part = Callable[[Mapping[str, Any]], Any]  # from the names' values to a value


def allowed(names: Sequence[str]) -> str:
    return (
        f"Use numbers, the names {', '.join(names)}, the signs + − * / ^ and brackets, and the "
        f"functions {', '.join(FUNCTIONS)}."
    )


def tidy(text: str) -> str:
    """One line in Python's signs. np.sqrt and math.sqrt are taken to mean our sqrt."""
    return re.sub(r"\b(np|math)\.", "", " ".join(text.translate(TYPOGRAPHY).split()))


def parse(text: str, names: Sequence[str]) -> Callable[..., Any]:
    """A function of `names`, in floats. Anything that is not allowed raises a ValueError."""
    if len(text) > LONGEST:
        raise ValueError(f"The formula has {len(text):,} characters; the limit is {LONGEST}.")
    text = tidy(text)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise ValueError(
            "That is not one whole formula. Check the brackets, write every × as *, and leave out "
            "any = or return."
        ) from None
    whole = _part(tree, text, names, depth=1)

    def function(*values: Any) -> Any:
        with np.errstate(all="ignore"):
            return whole({n: np.asarray(x, float) for n, x in zip(names, values, strict=True)})

    return function


def _part(node: ast.expr, text: str, names: Sequence[str], depth: int) -> Part:
    if depth > DEEPEST:
        raise ValueError(f"The formula is nested more than {DEEPEST} deep. Make it simpler.")

    def apply(function: Callable[..., Any], *nodes: ast.expr) -> Part:
        parts = [_part(each, text, names, depth + 1) for each in nodes]
        return lambda values: function(*(part(values) for part in parts))

    match node:
        case ast.Constant(int(x) | float(x)) if not isinstance(x, bool) and isfinite(x):
            return lambda values: np.float64(x)
        case ast.Name(name) if name in names:
            return lambda values: values[name]
        case ast.Name("e"):
            return lambda values: np.float64(np.e)
        case ast.UnaryOp(sign, operand) if type(sign) in OPERATORS:
            return apply(OPERATORS[type(sign)], operand)
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return apply(OPERATORS[type(sign)], left, right)
        case ast.Call(ast.Name(name), nodes, []) if name in FUNCTIONS:
            if len(nodes) not in FUNCTIONS[name]:
                counts = " or ".join(map(str, FUNCTIONS[name]))
                raise ValueError(f"{name} takes {counts} in its brackets, not {len(nodes)}.")
            return apply(FUNCTIONS[name][len(nodes)], *nodes)
        case ast.Compare():
            raise ValueError("A comparison is not allowed. For a ≥ b, write at_least(a, b).")
    raise ValueError(f"“{ast.get_source_segment(text, node)}” is not allowed. {allowed(names)}")
