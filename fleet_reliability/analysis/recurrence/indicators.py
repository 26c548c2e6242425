"""The indicator sheet of the rail and bus studies, for the vehicle and for each system."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages, availability, repairs, work
from fleet_reliability.analysis.common.implausible import doubts
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import mean_runs
from fleet_reliability.analysis.recurrence.definitions import INDICATORS
from fleet_reliability.analysis.recurrence.view import PER, view
from fleet_reliability.analysis.result import Result
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.comparison.groups import group_rates
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.recurrence.renewal import steady_availability

_KINDS = {"repair": repairs.REPAIRS, "service": repairs.PLANNED}
_MEANS = ("mttf", "after_replacement", "to_first_overhaul", "repair_hours", "service_hours")


def sheet(history: History, system: str) -> Result:
    """One system's indicators, each with its interval and definition."""
    lives, kinds = history.lives(system), repairs.by_kind(work.select(history, system))
    values = _values(history, system, lives, kinds)
    table = pd.DataFrame(
        {"indicator": name, "title": indicator.title, "value": values[name].value}
        | {"low": values[name].low, "high": values[name].high}
        | {"unit": _unit(history, indicator.unit), "definition": indicator.definition}
        for name, indicator in INDICATORS.items()
    )
    unit = wording.unit_word(history.unit)
    labels = {
        "number": "Failure k",
        "mtbf_k": f"MTBF k ({unit})",
        "mtbf_k_completed": "As published",
        "run_to_failure": f"From new to failure k ({unit})",
        "run_to_failure_completed": "From new, as published",
        "share_done": "Over by then (%)",
    }
    tables = {
        "indicator_sheet": table,
        "by_failure_number": mean_runs.by_failure_number(lives),
        "repair_times": repairs.distributions(kinds),
    }
    notes = [*availability.notes(history, system), *(each.finding for each in doubts(history))]
    if len(tables["by_failure_number"]):
        notes.append(
            "MTBF k is the mean run from one failure to the k-th, on vehicles seen from new. As "
            "published it averages the completed runs only, which is too short while others go on."
        )
    missing = int(table["value"].isna().sum())
    summary = f"The records give {len(table) - missing} of the {len(table)} indicators."
    rough = table["indicator"].isin(_MEANS) & table["value"].notna() & table["low"].isna()
    if rough.any():
        titles = wording.listing(list(table["title"][rough]))
        summary += f" Only rough, as from too few different values for limits: {titles}."
    return view(history, system, summary, tables, notes, labels)


def all_systems(history: History) -> Result:
    """A row for the whole vehicle and for each system with a card, and a column an indicator."""
    rows = []
    for system in [
        WHOLE_VEHICLE,
        *sorted(history.cards["system"].dropna().unique(), key=str.casefold),
    ]:
        kinds = repairs.by_kind(work.select(history, system))
        values = _values(history, system, history.lives(system), kinds)
        rows.append({"system": system} | {name: values[name].value for name in INDICATORS})
    units = {
        name: "%" if each.unit == "%" else _unit(history, each.unit)
        for name, each in INDICATORS.items()
    }
    labels = {
        name: f"{INDICATORS[name].title} ({unit})" if unit else INDICATORS[name].title
        for name, unit in units.items()
    }
    table = pd.DataFrame(rows).astype({"failures": int})
    return view(history, WHOLE_VEHICLE, "", {"indicators": table}, [], labels)


def _unit(history: History, kind: str) -> str:
    run = wording.unit_word(history.unit)
    units = {"run": run, "rate": f"per {PER:,} {run}", "money": history.settings.currency}
    return (units | {"%": "share"}).get(kind, kind)


def _values(
    history: History, system: str, lives: pd.DataFrame, kinds: dict[str, pd.DataFrame]
) -> dict[str, Estimate]:
    failures, times = len(ages.failures_of(history, system)), availability.of(history, system)
    means = repairs.means(kinds).set_index("kind")
    downtime = availability.of(history)["downtime_hours"]
    # Up-time needs no odometer, so it is shared among all failures, not only those in rates.
    recorded = len(history.failures(system))
    up_time = times["up_hours"] / recorded if recorded else np.nan
    plain = {
        "failures": failures,
        "between_services": _between_services(history, system),
        "downtime_share": times["downtime_hours"] / downtime if downtime else np.nan,
        "availability": steady_availability(up_time, means["mean_hours"][repairs.REPAIRS]),
    } | {name: times[name] for name in ("operational_availability", "real_availability")}
    found = _rates(history, system) | {
        "mttf": mean_runs.mean_run(life_data(lives[lives["first"]])),
        "after_replacement": mean_runs.after_replacement(history, system, lives),
        "to_first_overhaul": mean_runs.to_first_overhaul(history, system, lives),
    }
    for name, kind in _KINDS.items():
        row = means.loc[kind]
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
    intensity = Estimate(PER * pieces.failures.sum() / history.exposure, PER / high, PER / low)
    return {"intensity": intensity, "mtbf": Estimate(value, low, high)}


def _between_services(history: History, system: str) -> float:
    cards = history.cards
    own = (cards["kind"] == "preventive") & cards["counted"]
    if system != WHOLE_VEHICLE:
        own &= cards["system"] == system
    services = cards["visit"][own].nunique()
    return history.exposure / services if services and history.exposure else np.nan
