"""The course's labs by name. Each is loaded from its lesson's folder when first asked for."""

from functools import cache
from importlib import import_module
from typing import Any

from .lessons import LABS

SHARED = {"Price": "price", "source": "cards"}  # modules of widgets/ that several lessons use
__all__ = [*LABS, *SHARED, "PlugIn"]  # noqa: F822 (__getattr__ supplies them)


@cache
def __getattr__(name: str) -> Any:
    if name in LABS:
        return getattr(import_module(f"omrl_teach.lessons.{LABS[name]}.labs"), name)
    if name in SHARED:
        return getattr(import_module(f"omrl_teach.widgets.{SHARED[name]}"), name)
    if name == "PlugIn":  # several lessons have it, each with its own exercise
        from .exercises import find
        from .widgets.plug_in import YourRule

        return type(name, (YourRule,), {"find": staticmethod(find), "__doc__": YourRule.__doc__})
    raise AttributeError(f"There is no lab {name!r}. Use one of: {', '.join(__all__)}.")


def __dir__() -> list[str]:
    return __all__
