"""The failure history that every analysis starts from. Only the names here are for outside use.

`Timeline` applies the rules once to all records. `History` is a filtered view of it on one axis.
Inside this package a vehicle is its row number, and a time is seconds as a float.
"""

from fleet_reliability.analysis.history.in_service import SILENT_DAYS
from fleet_reliability.analysis.history.loading import load_history, make_room, vehicle_history
from fleet_reliability.analysis.history.messages import Caveat, Scope
from fleet_reliability.analysis.history.precision import month_start
from fleet_reliability.analysis.history.recording import Why
from fleet_reliability.analysis.history.selection import Axis, Selection
from fleet_reliability.analysis.history.sources import NO_CLASS, NO_MODEL
from fleet_reliability.analysis.history.statuses import Statuses
from fleet_reliability.analysis.history.timeline import NO_ENVIRONMENT
from fleet_reliability.analysis.history.view import History
from fleet_reliability.analysis.history.visits import STALE_DAYS

__all__ = [
    "NO_CLASS",
    "NO_ENVIRONMENT",
    "NO_MODEL",
    "SILENT_DAYS",
    "STALE_DAYS",
    "Axis",
    "Caveat",
    "History",
    "Scope",
    "Selection",
    "Statuses",
    "Why",
    "load_history",
    "make_room",
    "month_start",
    "vehicle_history",
]
