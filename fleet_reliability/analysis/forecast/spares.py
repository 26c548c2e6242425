"""Spare parts: the store's levels, and a kit for vehicles sent far from it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.forecast import words
from fleet_reliability.analysis.forecast.demand import RECENT_YEARS, PartUse
from fleet_reliability.analysis.forecast.events import EventTable
from fleet_reliability.analysis.forecast.forecaster import Forecaster, check_days, obstacle
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.stats.planning import stock as sizing
from fleet_reliability.stats.planning.counts import at_most, smallest_covering

DEFAULT_LEAD_DAYS, DEFAULT_ORDER_DAYS, DEFAULT_SERVICE_LEVEL = 14, 30, 0.95
LONGEST_WAIT_DAYS = 730
_FEW_USES = 5
_NO_PARTS = "No card names a part or a system. Enter the part on the cards to plan spares."


def stock(
    history: History,
    *,
    system: str | None = None,
    lead_days: int = DEFAULT_LEAD_DAYS,
    order_days: int = DEFAULT_ORDER_DAYS,
    service_level: float = DEFAULT_SERVICE_LEVEL,
) -> Result:
    """The reorder level covers the lead time; the stock also covers the days to the next order."""
    if not (1 <= lead_days <= LONGEST_WAIT_DAYS and 0 <= order_days <= LONGEST_WAIT_DAYS):
        raise FleetError(
            f"The lead time is from 1 to {LONGEST_WAIT_DAYS} days, and the time between orders "
            f"from 0 to {LONGEST_WAIT_DAYS}."
        )
    words.check_service_level(service_level)
    title, system = "Spare parts", history.find_system(system)
    if why := _obstacle(history, system, repairs_only=False):
        return words.result(history, title, why)
    use, forecaster = (
        history.remember(PartUse, False),
        history.remember(Forecaster, lead_days + order_days),
    )
    record, table = forecaster.record, use.parts.copy()
    for name, days in (("reorder_level", lead_days), ("stock", lead_days + order_days)):
        found = forecaster.predict(record.usual_use(record.end, days))
        mean, variance = use.sets_needed(forecaster, found)
        sets = smallest_covering(service_level, mean, variance)
        table[name] = (sets * table["set_of"]).astype(int)
        if name == "reorder_level":
            table["expected"], table["suffices"] = (
                mean * table["set_of"],
                at_most(sets, mean, variance),
            )
    table["stock"] = table[["stock", "reorder_level"]].max(axis=1)
    table["value"] = table["stock"] * table["price"]
    table = _listed(table, system, ["stock", "reorder_level"])
    held, top = table[table["stock"] > 0], table.iloc[0]
    terms = (
        f"{wording.count(lead_days, 'day')} to deliver and a {service_level * 100:g}% service level"
    )
    summary = f"With {terms}, no part is needed often enough to be stocked."
    if len(held):
        summary = (
            f"With {terms}, stock {_contents(held, 'stock', history)}. Most needed: {_name(top)}; "
            f"reorder at {top['reorder_level']:,}, up to {top['stock']:,}."
        )
    notes = [
        "The reorder level meets the demand of the lead time with the chosen chance. The stock is "
        f"the level to order up to: it also covers {wording.count(order_days, 'day')} "
        "between orders. "
        "Count what is on order as held.",
        *_notes(use, forecaster, table),
    ]
    summary = " ".join([summary, *_only(system), *words.silence_warning(record)])
    return words.result(history, title, summary, {"spares": table}, notes)


def kit(
    history: History,
    *,
    system: str | None = None,
    vehicle: Sequence[str] = (),
    distance: float | None = None,
    days: int | None = None,
    service_level: float = DEFAULT_SERVICE_LEVEL,
) -> Result:
    """The mission is a `distance` for each vehicle, or `days` of its usual use."""
    words.check_service_level(service_level)
    if not vehicle or (distance is None) == (days is None):
        raise FleetError(
            "A kit needs at least one vehicle, and the mission's distance or its days."
        )
    if distance is not None:
        words.check_distance(history, distance, "A mission's distance")
    if days is not None:
        check_days(days, "A mission lasts")
    title, system = "Repair kit", history.find_system(system)
    if why := _obstacle(history, system, repairs_only=True):
        return words.result(history, title, why)
    record, use = history.remember(EventTable), history.remember(PartUse, True)
    sent = _rows_of(record, vehicle)
    if distance is None:
        assert days is not None
        running, mission = record.usual_use(record.end, days) * sent, wording.count(days, "day")
    else:
        running, mission = sent * distance, f"{distance:,.10g} {wording.unit_word(history.unit)}"
        days = round(distance / max(record.use.pace[record.vehicle[sent]].mean(), 1e-6))
    forecaster = history.remember(Forecaster, int(np.clip(days, 7, 365)))
    # The whole fleet's prediction sets the level, which worn vehicles then stand above.
    found = forecaster.predict_each(np.where(sent, running, running[sent].mean() * record.active))
    mean, variance = use.sets_needed(forecaster, found.scaled(sent[:, None]))
    own = np.flatnonzero((use.parts["system"] == system) | (system == WHOLE_VEHICLE))
    table, mean, variance = use.parts.iloc[own].copy(), mean[own], variance[own]
    sets = sizing.kit(mean, variance, table["set_of"].to_numpy(float), service_level)
    table["quantity"] = (sets * table["set_of"]).astype(int)
    table["expected"], table["suffices"] = mean * table["set_of"], at_most(sets, mean, variance)
    table["value"] = table["quantity"] * table["price"]
    chance, bare = table["suffices"].prod(), at_most(0, mean, variance).prod()
    table = _listed(table[table["quantity"] > 0], system, ["quantity"])
    who = f"For {wording.count(int(sent.sum()), 'vehicle')} over {mission}"
    summary = f"{who}, no kit is needed: the chance of needing no part is {words.share(bare)}."
    if len(table):
        summary = (
            f"{who}, take {_contents(table, 'quantity', history)}. The chance that the whole kit "
            f"suffices is {words.share(chance)}; with no kit it is {words.share(bare)}."
        )
    notes = [
        "The kit has about the fewest pieces that reach the chosen chance. It covers repairs, not "
        "services, and only parts that the cards have named before.",
        *_notes(use, forecaster, table),
    ]
    summary = " ".join([summary, *_only(system)])
    totals = {"vehicles": sent.sum(), "pieces": table["quantity"].sum(), "suffices": chance}
    return words.result(
        history, title, summary, {"kit": table, "totals": pd.DataFrame([totals])}, notes
    )


def _obstacle(history: History, system: str, repairs_only: bool) -> str | None:
    if why := obstacle(history):
        return why
    if not history.vehicles["active"].any():
        return words.NONE_IN_SERVICE
    parts = history.remember(PartUse, repairs_only).parts
    if parts.empty:
        return _NO_PARTS
    if system != WHOLE_VEHICLE and not (parts["system"] == system).any():
        return f"No recent card names a part of {system}."
    return None


def _rows_of(record: EventTable, wanted: Sequence[str]) -> np.ndarray:
    known = list(record.history.vehicles["vehicle"].cat.categories)
    codes = {name: code for code, name in enumerate(known)}
    chosen = [
        codes[name if name in codes else names.find(name, known, "vehicle")] for name in wanted
    ]
    if len(absent := np.setdiff1d(chosen, record.vehicle[record.active])):
        raise FleetError(
            f"Vehicle '{known[absent[0]]}' is retired, silent or outside the selection. "
            "Choose vehicles that are in service."
        )
    return np.asarray(record.active & np.isin(record.vehicle, chosen))


def _listed(table: pd.DataFrame, system: str, levels: list[str]) -> pd.DataFrame:
    own = table if system == WHOLE_VEHICLE else table[table["system"] == system]
    columns = ["system", "part", *levels, "expected", "suffices", "set_of", "uses", "value"]
    return own.sort_values([levels[0], "expected"], ascending=False, ignore_index=True)[columns]


def _only(system: str) -> list[str]:
    return [] if system == WHOLE_VEHICLE else [f"This covers {system} alone."]


def _name(row: pd.Series) -> str:
    return str(row["system"] if pd.isna(row["part"]) else row["part"])


def _contents(table: pd.DataFrame, level: str, history: History) -> str:
    text = (
        f"{wording.count(int(table[level].sum()), 'piece')} of {wording.count(len(table), 'part')}"
    )
    if table["value"].isna().any() or not table["value"].sum() > 0:
        return text
    value = wording.about(table["value"].sum())
    return f"{text}, worth about {value} {history.settings.currency}".strip()


def _notes(use: PartUse, forecaster: Forecaster, table: pd.DataFrame) -> list[str]:
    if use.by_system:
        notes = ["No card names a part, so each system counts as one, used once in each failure."]
    else:
        notes = [
            f"{wording.percent(use.share_named)} of repair cards name a part; the "
            "rest are taken to "
            "need none. A card without a quantity used one. Values are at the cards' median price."
        ]
    if np.isfinite(use.since):
        notes.append(f"The mix of parts is from recent cards, of at least {RECENT_YEARS} years.")
    if rare := int((table["uses"] < _FEW_USES).sum()):
        notes.append(f"Used fewer than {_FEW_USES} times, so rough: {wording.count(rare, 'part')}.")
    return [*notes, *words.fleet_notes(forecaster)]
