"""The indicator sheet of the rail and bus studies, for the vehicle and for each system."""

from dataclasses import astuple

import numpy as np
import pandas as pd

from fleet_reliability._frames import row_at
from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import ages, availability, repairs, road_calls, work
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.common.repairs import VisitKind
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import mean_runs
from fleet_reliability.analysis.recurrence.messages import INDICATORS, Finding, Note
from fleet_reliability.analysis.recurrence.results import PER, Indicators, context_of
from fleet_reliability.records.fields import CORRECTIVE, PREVENTIVE, WHOLE_VEHICLE
from fleet_reliability.stats.comparison.groups import group_rates
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.recurrence.renewal import steady_availability
from fleet_reliability.text.columns import Kind
from fleet_reliability.text.spelling import in_order

_KINDS = {"repair": VisitKind.REPAIR, "service": VisitKind.PLANNED}
_MEANS = (
    "mttf",
    "after_replacement",
    "to_first_overhaul",
    "to_retirement",
    "repair_hours",
    "service_hours",
)


def sheet(history: History, system: str) -> Indicators:
    """One system's indicators, each with its interval and definition."""
    lives = history.remember(History.lives, system)
    kinds, _ = history.both(
        lambda: repairs.by_kind(work.Work(history, system)), lambda: availability.of(history)
    )
    values, context, rows = _values(history, system, lives, kinds), context_of(history), []
    for name, definition in INDICATORS.items():
        column = context.column(name, "indicators")
        unit = "share" if column.kind is Kind.SHARE else context.unit_text(column.unit)
        rows.append((name, column.label, *astuple(values[name]), unit, definition))
    table = pd.DataFrame(
        rows, columns=["indicator", "title", "value", "low", "high", "unit", "definition"]
    )
    by_number = mean_runs.by_failure_number(lives)
    notes = availability.notes(history, system)
    notes += [each.finding for each in history.remember(implausible_columns)]
    if len(by_number):
        notes.append(Note.ON_MTBF_K())
    said = [Finding.INDICATORS_GIVEN(given=table["value"].count(), count=len(table))]
    rough = table["indicator"].isin(_MEANS) & table["value"].notna() & table["low"].isna()
    if rough.any():
        said.append(Finding.ROUGH_INDICATORS(titles=table["title"][rough]))
    return Indicators(
        context=context,
        findings=said,
        notes=notes,
        indicator_sheet=table,
        by_failure_number=by_number,
        repair_times=repairs.distributions(kinds),
    )


def all_systems(history: History) -> pd.DataFrame:
    """A row for the whole vehicle and for each system with a card, and a column an indicator."""
    rows = []
    for system in [WHOLE_VEHICLE, *in_order(history.cards["system"].dropna().unique())]:
        kinds = repairs.by_kind(work.Work(history, system))
        values = _values(history, system, history.lives(system), kinds)
        rows.append({"system": system} | {name: values[name].value for name in INDICATORS})
    return pd.DataFrame(rows).astype({"failures": int})


def _values(
    history: History, system: str, lives: pd.DataFrame, kinds: dict[VisitKind, pd.DataFrame]
) -> dict[str, Estimate]:
    failures, times = len(ages.failures_of(history, system)), availability.of(history, system)
    means = repairs.means(kinds).set_index("kind")
    downtime = availability.of(history)["downtime_hours"]
    # Up-time needs no odometer, so it is shared among all failures, not only those in rates.
    recorded = len(_visits_for(history, system, CORRECTIVE))
    up_time = times["up_hours"] / recorded if recorded else np.nan
    plain = {
        "failures": failures,
        "between_services": _between_services(history, system),
        "downtime_share": times["downtime_hours"] / downtime if downtime else np.nan,
        "availability": steady_availability(up_time, means["mean_hours"][VisitKind.REPAIR]),
    } | {name: times[name] for name in ("operational_availability", "real_availability")}
    own = history.lives(system, by_position=True) if history.coded.parts.has_positions else lives
    found = _rates(history, system) | {
        "mttf": mean_runs.mean_run(life_data(own[own["first"]])),
        "after_replacement": mean_runs.after_replacement(history, system, own),
        "between_road_calls": road_calls.run_between(history, system),
        "to_retirement": history.remember(mean_runs.to_retirement)
        if system == WHOLE_VEHICLE
        else UNKNOWN,
        "to_first_overhaul": mean_runs.to_first_overhaul(history, system, lives),
    }
    for name, kind in _KINDS.items():
        row = row_at(means, kind)
        found[f"{name}_hours"] = Estimate(row["mean_hours"], row["mean_low"], row["mean_high"])
        plain |= {f"{name}_{each}": row[each] for each in ("median_hours", "p90_hours")}
        plain |= {
            f"{name}_{each}": row[f"mean_{each}"]
            for each in ("labour_hours", "parts_cost", "labour_cost")
        }
    return found | {name: Estimate(float(value), np.nan, np.nan) for name, value in plain.items()}


def _rates(history: History, system: str) -> dict[str, Estimate]:
    pieces = ages.span_pieces(history, system, history.spans["exposure"].to_numpy() > 0)
    if not pieces.window.size:
        return dict.fromkeys(("intensity", "mtbf"), UNKNOWN)
    value, low, high = (
        each[0] for each in group_rates(pieces, 0 * pieces.window, 1).mtbf_interval()
    )
    intensity = Estimate(PER * pieces.failures.sum() / pieces.exposure.sum(), PER / high, PER / low)
    return {"intensity": intensity, "mtbf": Estimate(value, low, high)}


def _between_services(history: History, system: str) -> float:
    services = np.count_nonzero(history.counted_visits[_visits_for(history, system, PREVENTIVE)])
    exposure = history.exposure_of(system)
    return exposure / services if services and exposure else np.nan


def _visits_for(history: History, system: str, kind: int) -> np.ndarray:
    """The selected visits with a card of that kind for the system."""
    cards = history.coded.cards
    own = cards.kind == kind
    if system != WHOLE_VEHICLE:
        own &= cards.system == history.systems.index(system)
    visit = cards.visit[history.card_rows(own)]
    return np.asarray(visit[arrays.starts(visit)])
