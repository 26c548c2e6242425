"""Options that narrow an analysis to one part, or to each vehicle's first distance or months."""

from dataclasses import dataclass, replace
from typing import TypeVar

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names

_Options = TypeVar("_Options", bound="PartOptions")


@dataclass(frozen=True, kw_only=True)
class CutOptions(base.Options):
    up_to_distance: float | None = option(
        None, "Only each vehicle's first so many km, or the fleet's own unit.", metavar="N"
    )
    up_to_months: float | None = option(
        None, "Only each vehicle's first so many months in service, as for a warranty.", metavar="N"
    )


@dataclass(frozen=True, kw_only=True)
class PartOptions(CutOptions):
    part: str | None = option(None, "One part of the system.", metavar="NAME")


def cut(history: History, options: CutOptions) -> History:
    limits = options.up_to_distance, options.up_to_months
    if limits == (None, None):
        return history
    if not all(0 < each < 1e9 for each in limits if each is not None):
        raise FleetError("A cut at a distance or at an age must be above zero.")
    return history.remember(History.select, up_to_distance=limits[0], up_to_months=limits[1])


def find_part(history: History, system: str, part: str | None) -> str | None:
    if part is None:
        return None
    if system == WHOLE_VEHICLE:
        raise FleetError("A part belongs to a system: name the system too.")
    return names.find(part, history.parts(system), "part")


def to_part(history: History, options: _Options) -> tuple[History, _Options]:
    """With the cut made, and any part standing as a system of its own."""
    history, system = cut(history, options), history.find_system(options.system)
    if part := find_part(history, system, options.part):
        history = history.remember(History.with_part_as_system, system, part)
        options = replace(options, system=history.systems[-1], part=None)
    return history, options
