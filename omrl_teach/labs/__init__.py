"""The course's labs: ipywidgets over plots, with no mathematics of their own."""

from .playground import Playground
