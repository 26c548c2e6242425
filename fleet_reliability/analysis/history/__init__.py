"""The failure history that every analysis starts from.

`Timeline` applies the rules once to all records. `History` is a filtered view of it on one axis.
Inside this package a vehicle is its row number, and a time is seconds as a float.
"""

from fleet_reliability.analysis.history.loading import load_history, load_outline, make_room
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.sources import NO_MODEL
from fleet_reliability.analysis.history.timeline import NO_ENVIRONMENT
from fleet_reliability.analysis.history.view import History

__all__ = [
    "NO_ENVIRONMENT",
    "NO_MODEL",
    "Axis",
    "History",
    "Selection",
    "load_history",
    "load_outline",
    "make_room",
]
