"""Vehicles as repairable systems: the parts of the answer, put together."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import ageing, curves, indicators
from fleet_reliability.analysis.recurrence.problem_vehicles import problem_vehicles
from fleet_reliability.analysis.recurrence.renewals import renewal_function
from fleet_reliability.analysis.recurrence.repair_factor import repair_factor
from fleet_reliability.analysis.recurrence.series import series
from fleet_reliability.analysis.recurrence.view import view
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError

SECTIONS = ("trend", "problem-vehicles", "cost", "repair-factor", "indicators", "renewal", "series")
_USUAL = SECTIONS[:2]


def analyse(
    history: History,
    *,
    system: str | None = None,
    show: Sequence[str] | str = _USUAL,
    by: str | None = None,
    between: tuple[float, float] | None = None,
) -> Result:
    """Trends with age, problem vehicles and the indicator sheet.

    Without a system, the trends, the cumulative function and the indicators cover every system,
    and the rest is about the whole vehicle.
    """
    wanted = [show] if isinstance(show, str) else list(show or _USUAL)
    if unknown := [each for each in wanted if each not in (*SECTIONS, "all")]:
        raise FleetError(
            f"There is no part '{unknown[0]}'. Choose from {', '.join(SECTIONS)} or all."
        )
    name = history.find_system(system)
    if history.is_empty:
        return view(history, name, wording.NO_RECORDS)
    every = system is None
    sections: dict[str, Callable[[], list[Result]]] = {
        "trend": lambda: [
            ageing.one_system(history, name),
            *([ageing.all_systems(history, with_curves=True)] if every else []),
        ],
        "problem-vehicles": lambda: [problem_vehicles(history, name)],
        "cost": lambda: [curves.by_group(history, name, by, cost=True)],
        "repair-factor": lambda: [repair_factor(history, name)],
        "indicators": lambda: [
            indicators.sheet(history, name),
            *([indicators.all_systems(history)] if every else []),
        ],
        "renewal": lambda: [renewal_function(history, name)],
        "series": lambda: [series(history)],
    }
    chosen = [each for each in SECTIONS if each in wanted or "all" in wanted]
    parts = [part for each in chosen for part in sections[each]()]
    if by:
        parts.append(replace(curves.by_group(history, name, by), summary=""))
    if between:
        parts.append(curves.mean_intensity(history, name, *between))
    return replace(
        view(history, name, "\n".join(part.summary for part in parts if part.summary)),
        tables={key: table for part in parts for key, table in part.tables.items()},
        notes=list(
            dict.fromkeys([*(note for part in parts for note in part.notes), *history.notes])
        ),
        labels={key: label for part in parts for key, label in part.labels.items()},
        details={key: each for part in parts for key, each in part.details.items()}
        | {"system": name},
    )
