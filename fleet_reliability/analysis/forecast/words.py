"""The headings, notes and checks that the planning answers share."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.forecast.events import EventTable
from fleet_reliability.analysis.forecast.forecaster import Forecaster
from fleet_reliability.analysis.forecast.wear import screens_wear
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError

NONE_IN_SERVICE = "No vehicle in this selection is still in service, so nothing is expected."
LONGEST_DISTANCE = 10_000_000
MATERIAL = 0.2  # a share that belongs in the answer itself, not in a note
_FEW_TRIALS = 3


def result(
    history: History,
    title: str,
    summary: str,
    tables: dict[str, pd.DataFrame] | None = None,
    notes: Sequence[str] = (),
    **details: Any,
) -> Result:
    return Result(
        title,
        summary,
        tables or {},
        list(notes),
        history.scope,
        history.unit,
        history.settings.currency,
        _labels(history),
        details | {"systems": history.systems},
    )


def amount(expected: float) -> str:
    """An expected count, without digits that mean nothing."""
    return wording.about(expected, 3 if expected >= 100 else 2 if expected >= 0.1 else 1)


def share(chance: float) -> str:
    """A chance that never reads as a certainty."""
    if not 0.001 <= chance <= 0.999:
        return "over 99.9%" if chance > 0.5 else "under 0.1%"
    return f"{chance * 100:.{3 if chance > 0.9 else 2}g}%"


def check_distance(history: History, distance: float, what: str) -> None:
    if history.axis != "distance" and not history.is_empty:
        raise FleetError(f"{what} needs use measured in distance, and here it is in days.")
    if not 0 < distance <= LONGEST_DISTANCE:
        raise FleetError(f"{what} must be above 0 and at most {LONGEST_DISTANCE:,}.")


def check_service_level(level: float) -> None:
    if not 0.5 <= level <= 0.9999:
        raise FleetError(
            f"The service level is a share from 0.5 to 0.9999, such as 0.95: {level:g}."
        )


def silence_warning(record: EventTable) -> list[str]:
    """Where failures are rare and readings lacking, vehicles still in service look silent."""
    vehicles = record.history.vehicles
    silent = int((vehicles["silent"] & vehicles["selected"]).sum())
    if silent < MATERIAL * vehicles["active"].sum() or record.share_after_silence < MATERIAL:
        return []
    return [
        f"This may be far too low: it leaves out {wording.count(silent, 'silent vehicle')}, and "
        f"{wording.percent(record.share_after_silence)} of recent failures ended such a silence. "
        "Enter odometer readings for those still in service."
    ]


def fleet_notes(forecaster: Forecaster) -> list[str]:
    record = forecaster.record
    vehicles, notes = record.history.vehicles, []
    if gone := int((vehicles["selected"] & ~vehicles["active"]).sum()):
        notes.append(
            f"Retired, silent or moved away, and adding nothing: {wording.count(gone, 'vehicle')}."
        )
    if unmeasured := int((vehicles["active"] & ~record.use.measured).sum()):
        notes.append(
            "Taken to run like the median vehicle, as their own use is unknown: "
            f"{wording.count(unmeasured, 'vehicle')}."
        )
    if screens_wear(record):
        notes.append(
            "With this many failures, wear-out is looked for in a fixed random sample of the "
            "vehicles, which can miss slight wear. Where it shows, all vehicles are fitted."
        )
    if len(forecaster.actual) < _FEW_TRIALS:
        notes.append(
            "The records are too short to test the models well. Treat the range as a minimum."
        )
    return notes


def _labels(history: History) -> dict[str, str]:
    unit, currency = wording.unit_word(history.unit), history.settings.currency
    money = f" ({currency})" if currency else ""
    measures = {
        "failures": "Failures",
        "visits": "Visits",
        "labour_hours": "Labour (h)",
        "bay_hours": "In a bay (h)",
        "cost": f"Cost{money}",
    }
    limits = {
        f"{name}_{end}": f"{title.partition(' (')[0]}, {word}"
        for name, title in measures.items()
        for end, word in (("low", "from"), ("high", "to"))
    }
    return (
        measures
        | limits
        | {
            "low": "90% from",
            "high": "90% to",
            "capacity": "Capacity (h)",
            "load": "Load (%)",
            "load_high": "Load at most (%)",
            "support": "Support (%)",
            "naive": "Period before",
            "naive_error": "Error of 'period before'",
            "covered": "In range",
            "coverage": "In range (%)",
            "chance": "Chance (%)",
            "suffices": "Chance it suffices (%)",
            "uses": "Times used",
            "value": f"Value{money}",
            "use": f"Expected use ({unit})",
            "planned_cost": f"Planned cost{money}",
            "failure_cost": f"Failure cost{money}",
            "break_even": "Pays if failure costs (× planned)",
            "age": f"Age ({unit})",
            "best_age": f"Replace at ({unit})",
            "best_age_low": "Age, 95% from",
            "best_age_high": "Age, 95% to",
            "shape_low": "Shape, 95% from",
            "shape_high": "Shape, 95% to",
            "scale": f"Scale ({unit})",
            "saving": "Saving (%)",
            "saving_low": "Saving, 95% from (%)",
            "saving_high": "Saving, 95% to (%)",
            "saving_chance": "Chance of a saving (%)",
            "compliance": "On time (%)",
            "used": "Interval used (%)",
        }
    )
