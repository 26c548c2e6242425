"""Fleet Reliability: from repair cards to what fails, where, and what comes next.

The names in `__all__` are the public Python interface. Every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fleet_reliability.errors import FleetError

if TYPE_CHECKING:
    from fleet_reliability._interface import Answer, Fleet, Imported, fit_lives, open_fleet

__all__ = ["Answer", "Fleet", "FleetError", "Imported", "fit_lives", "open_fleet"]


def __getattr__(name: str) -> Any:
    # On first use, so that the command line does not start with pandas loaded.
    if name in __all__:
        return getattr(import_module("fleet_reliability._interface"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
