"""The course's labs: ipywidgets over plots and studies."""

from ..widgets.cards import source
from .evaluation import Bias, Evaluators, Shrink
from .lower_bound import Decoder, Detective, Fano, HardFamily
from .one_world import Guests, Induction, OneForAll, SharedModel
from .optimism import BreakTheBonus, FourCounts, OneRow, Spreading
from .own_world import AnyWorld, GymWorld, MapEditor
from .playground import Playground
from .race import Departures, Figure1, HardWorlds, LiveRace
from .replay import Flattery, Quotas, Retained
from .theorem import Bounds, Calculator, Eventually, Lemmas, Proof
from .weights import Neglected, OneUpdate, Overview, WeightsOnAndOff
from .whole import SplitTheBudget, StepThrough
from .yours import PlugIn

__all__ = [
    "Overview", "Playground", "PlugIn", "source",
    "Guests", "Induction", "OneForAll", "SharedModel",
    "OneRow", "FourCounts", "Spreading", "BreakTheBonus",
    "Flattery", "Retained", "Quotas",
    "Shrink", "Evaluators", "Bias",
    "OneUpdate", "Neglected", "WeightsOnAndOff",
    "StepThrough", "SplitTheBudget",
    "Calculator", "Bounds", "Proof", "Lemmas", "Eventually",
    "Figure1", "Departures", "HardWorlds", "LiveRace",
    "HardFamily", "Detective", "Decoder", "Fano",
    "MapEditor", "GymWorld", "AnyWorld",
]  # fmt: skip
