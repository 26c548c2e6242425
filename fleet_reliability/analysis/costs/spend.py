"""Spend in total and by each thing that a card names. Every table adds up to the cards."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import ages, monthly
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.common.prices import YEAR
from fleet_reliability.analysis.common.system_failures import ranks_systems
from fleet_reliability.analysis.common.work import NO_WORKSHOP
from fleet_reliability.analysis.costs.ledger import AMOUNTS, ledger
from fleet_reliability.analysis.costs.messages import Finding, Note, Phrase
from fleet_reliability.analysis.costs.options import Options
from fleet_reliability.analysis.costs.results import Costs
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import KINDS, WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import DAY, seconds_of, to_moments
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message, counted

_MOSTLY_KNOWN = 0.8


def spend(history: History, system: str, options: Options) -> Costs:
    cards, fitted = ledger(history, system, options.inflation), history.having(system)
    vehicles, spans = history.vehicles, fitted.spans
    run, vehicle = fitted.vehicles["exposure"].to_numpy(), cards["vehicle"].to_numpy()

    def by_vehicles(column: str) -> pd.DataFrame:
        code, names = ages.codes(vehicles[column]), vehicles[column].cat.categories
        return _ranked(_summed(cards, column, names, code[vehicle], np.bincount(code, run)))

    def by_list(column: str, names: Sequence[str], exposure: np.ndarray | float) -> pd.DataFrame:
        code = cards[column].to_numpy(np.int64) % len(names)
        return _ranked(_summed(cards, column, names, code, exposure), every=column == "environment")

    totals = _summed(cards, "all", [""], np.zeros(len(cards), dtype=int), run.sum())
    totals = totals.drop(columns=["all", "share"]).assign(
        **{name: cards[name].sum(min_count=1) for name in AMOUNTS[1:]},
        cards_with_cost=cards["cost"].count(),
        last_12_months=last_year(history, cards)["cost"].sum(min_count=1),
        off_road_cost=_off_road(history, system),
    )
    of_vehicles = _summed(cards, "vehicle", vehicles["vehicle"], vehicle, run)
    for place, name in enumerate(("model", "class", "environment"), 1):
        of_vehicles.insert(place, name, vehicles[name].astype("str"))
    places = history.environments
    exposure = np.bincount(ages.codes(spans["environment"]), spans["exposure"], len(places))
    of_systems = np.array([*map(history.exposure_of, history.systems), history.exposure])
    found = {
        "vehicles": _ranked(of_vehicles),
        "systems": by_list("system", [*history.systems, NO_SYSTEM], of_systems),
    }
    return Costs(
        findings=_findings(history, system, totals.iloc[0], **found),
        notes=_notes(history, totals.iloc[0], options.inflation),
        totals=totals,
        months=_months(fitted, cards),
        vehicles=found["vehicles"],
        models=by_vehicles("model"),
        classes=by_vehicles("class"),
        environments=by_list("environment", places, exposure),
        systems=found["systems"],
        workshops=by_list("workshop", [*history.workshops["name"], NO_WORKSHOP], run.sum()),
        kinds=by_list("kind", KINDS, run.sum()),
    )


def last_year(history: History, cards: pd.DataFrame) -> pd.DataFrame:
    """The cards of the twelve months with which the records end."""
    end = history.end
    return cards[cards["time"].between(seconds_of(end - pd.DateOffset(years=1)), seconds_of(end))]


def _summed(
    cards: pd.DataFrame,
    column: str,
    names: Sequence[object] | pd.Series | pd.Index | np.ndarray,
    code: np.ndarray,
    exposure: np.ndarray | float,
) -> pd.DataFrame:
    size, cost, rated = len(names), cards["cost"].to_numpy(), cards["counted"].to_numpy()
    count, exposure = np.bincount(code, minlength=size), np.broadcast_to(exposure, size)
    # A group without cards cost nothing, unless no card gives a cost.
    nothing = np.nan if np.isnan(cost).all() else 0.0
    total = np.where(count > 0, arrays.known_sum(size, code, cost), nothing)
    in_rates = np.nan_to_num(arrays.known_sum(size, code[rated], cost[rated])) + 0 * total
    return pd.DataFrame(
        {
            column: np.asarray(names),
            "cost": total,
            "share": total / (np.nansum(total) or np.nan),
            "cards": count,
            "exposure": exposure,
            "cost_per_unit": in_rates / np.where(exposure > 0, exposure, np.nan),
            "cost_in_rates": in_rates,
        }
    )


def _ranked(rows: pd.DataFrame, *, every: bool = True) -> pd.DataFrame:
    """With `every`, those that ran without a card stay in."""
    kept = (rows["cards"] > 0) | (every & (rows["exposure"] > 0))
    return rows[kept].sort_values(["cost", "cards"], ascending=False, ignore_index=True)


def _months(history: History, cards: pd.DataFrame) -> pd.DataFrame:
    month = to_moments(cards["time"]).astype("datetime64[M]")
    watched = monthly.months(history) if not history.is_empty else to_moments([])
    names = np.union1d(watched[:-1].astype("datetime64[M]"), np.unique(month))
    exposure = np.zeros(len(names))
    if len(watched):
        exposure[np.isin(names, watched[:-1])] = monthly.exposure_between(history, watched)
    code = np.searchsorted(names, month)
    return _summed(cards, "month", names.astype("datetime64[s]"), code, exposure)


def _off_road(history: History, system: str) -> float:
    saved = history.settings
    if not (saved.downtime_cost or saved.breakdown_cost):
        return np.nan
    hours = np.nan_to_num(history.totals(system)["downtime_hours"])
    failures = len(history.failures(system)) if saved.breakdown_cost else 0
    return float(hours * (saved.downtime_cost or 0) + failures * (saved.breakdown_cost or 0))


def _findings(
    history: History, system: str, totals: pd.Series, vehicles: pd.DataFrame, systems: pd.DataFrame
) -> list[Message]:
    if not totals["cards_with_cost"]:
        return [Finding.NO_COSTS()]
    longer = (history.end - history.start).total_seconds() > YEAR + 31 * DAY
    rate, recent = totals["cost_per_unit"], totals["last_12_months"]
    by_days = history.axis == "days"
    said = [
        Finding.SPENT(
            system=named(system),
            cost=history.money(totals["cost"]),
            rate=history.money(rate) if rate > 0 else None,
            unit="vehicle-day" if by_days else formats.unit_word(history.unit, singular=True),
            recent=history.money(recent) if longer and recent > 0 else None,
        )
    ]
    if totals["cards_with_cost"] < _MOSTLY_KNOWN * totals["cards"]:
        known, cards = int(totals["cards_with_cost"]), int(totals["cards"])
        said.append(Finding.PARTLY_KNOWN(known=known, cards=cards))
    parts, unnamed = [], systems["share"][systems["system"] == NO_SYSTEM].sum()
    systems = systems[(systems["system"] != NO_SYSTEM) & (systems["cost"] > 0)]
    if system == WHOLE_VEHICLE and len(systems) > 1 and ranks_systems(history):
        parts.append(
            Phrase.DEAREST_SYSTEM(
                system=systems.iat[0, 0],
                share=systems["share"].iloc[0],
                unnamed=unnamed if unnamed > systems["share"].iloc[0] else None,
            )
        )
    if len(vehicles) > 1 and (top := vehicles.iloc[0])["cost"] > 0:
        cost = history.money(top["cost"])
        parts.append(Phrase.DEAREST_VEHICLE(vehicle=top["vehicle"], cost=cost))
    return said + [Finding.DEAREST(parts=parts)] * bool(parts)


def _notes(history: History, totals: pd.Series, inflation: float | None) -> list[Message]:
    notes = counted([Note.NO_COST(count=int(totals["cards"] - totals["cards_with_cost"]))])
    notes += [
        each.finding for each in history.remember(implausible_columns) if each.column == "cost"
    ]
    if abs(apart := totals["cost"] - totals["cost_in_rates"]) > 0.005:
        notes.append(Note.NOT_IN_RATES(cost=history.money(apart)))
    if inflation:
        notes.append(Note.INFLATED(rate=inflation))
    if totals["off_road_cost"] > 0:
        notes.append(Note.OFF_ROAD(cost=history.money(totals["off_road_cost"])))
    return notes
