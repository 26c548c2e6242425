"""Spare parts: the store's levels, and a kit for vehicles sent far from it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis.forecast import caveats
from fleet_reliability.analysis.forecast.demand import RECENT_YEARS, PartUse
from fleet_reliability.analysis.forecast.events import EventTable
from fleet_reliability.analysis.forecast.forecaster import Forecaster, obstacle
from fleet_reliability.analysis.forecast.messages import Finding, Note, Phrase
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.results import Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.stats.planning import stock as sizing
from fleet_reliability.stats.planning.counts import at_most, smallest_covering
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message, counted

_FEW_USES = 5


def stock(history: History, system: str, options: Options) -> Plan:
    """Each part's reorder level (for the lead time) and stock (up to the next order too)."""
    lead_days, order_days, service_level = (
        options.lead_days,
        options.order_days,
        options.service_level,
    )
    if why := _obstacle(history, system, repairs_only=False):
        return Plan(findings=[why])
    use, forecaster = (
        history.remember(PartUse, False),
        history.remember(Forecaster, lead_days + order_days),
    )
    record, table = forecaster.record, use.parts.copy()

    def demand(days: int) -> tuple[np.ndarray, np.ndarray]:
        return use.sets_needed(forecaster, forecaster.predict(record.usual_use(record.end, days)))

    demands = history.each(demand, (lead_days, lead_days + order_days))
    for name, (mean, variance) in zip(("reorder_level", "stock"), demands, strict=True):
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
    finding = Finding.NO_STOCK(days=lead_days, percent=100 * service_level)
    if len(held):
        finding = Finding.STOCK(
            days=lead_days,
            percent=100 * service_level,
            contents=_contents(held, "stock", history),
            part=top["system"] if pd.isna(top["part"]) else top["part"],
            reorder=top["reorder_level"],
            stock=top["stock"],
        )
    return Plan(
        findings=[finding, *_only(system)],
        notes=[Note.ON_STOCK(days=order_days), *_notes(use, forecaster, table)],
        spares=table,
    )


def kit(history: History, system: str, options: Options) -> Plan:
    """The spares for a mission of a set distance, or of some days of usual use."""
    if why := _obstacle(history, system, repairs_only=True):
        return Plan(findings=[why])
    record, use = history.remember(EventTable), history.remember(PartUse, True)
    sent, distance, days = _rows_of(record, options.vehicle), options.distance, options.days or 0
    if distance is None:
        running, mission = record.use.pace[record.vehicle] * days * sent, Phrase.DAYS(days=days)
    else:
        running, mission = sent * distance, Phrase.DISTANCE(distance=history.amount(distance))
        days = round(distance / max(record.use.pace[record.vehicle[sent]].mean(), 1e-6))
    forecaster = history.remember(Forecaster, int(np.clip(days, 7, 365)))
    # The whole fleet's prediction sets the level, which worn vehicles then stand above.
    found = forecaster.predict_each(np.where(sent, running, running[sent].mean() * record.active))
    mean, variance = use.sets_needed(forecaster, found.scaled(sent[:, None]))
    own = np.flatnonzero((use.parts["system"] == system) | (system == WHOLE_VEHICLE))
    table, mean, variance = use.parts.iloc[own].copy(), mean[own], variance[own]
    sets = sizing.kit(mean, variance, table["set_of"].to_numpy(float), options.service_level)
    table["quantity"] = (sets * table["set_of"]).astype(int)
    table["expected"], table["suffices"] = mean * table["set_of"], at_most(sets, mean, variance)
    table["value"] = table["quantity"] * table["price"]
    chance, bare = table["suffices"].prod(), at_most(0, mean, variance).prod()
    table = _listed(table[table["quantity"] > 0], system, ["quantity"])
    finding = Finding.NO_KIT(vehicles=sent.sum(), mission=mission, without=bare)
    if len(table):
        contents = _contents(table, "quantity", history)
        finding = Finding.KIT(
            vehicles=sent.sum(), mission=mission, contents=contents, chance=chance, without=bare
        )
    totals = {"vehicles": sent.sum(), "pieces": table["quantity"].sum(), "suffices": chance}
    return Plan(
        findings=[finding, *_only(system)],
        notes=[Note.ON_KIT(), *_notes(use, forecaster, table)],
        kit=table,
        totals=pd.DataFrame([totals]),
    )


def _obstacle(history: History, system: str, repairs_only: bool) -> Message | None:
    if why := obstacle(history):
        return why
    if not history.vehicles["active"].any():
        return Finding.NONE_IN_SERVICE()
    parts = history.remember(PartUse, repairs_only).parts
    if parts.empty:
        return Finding.NO_PARTS()
    if system != WHOLE_VEHICLE and not (parts["system"] == system).any():
        return Finding.NO_PARTS_OF_SYSTEM(system=system)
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
    # Rounded, so that parts with equal demand keep their order on any machine.
    ranks = own[["expected", levels[0]]].to_numpy(float).round(9)
    return own[columns].iloc[np.lexsort(-ranks.T)].reset_index(drop=True)


def _only(system: str) -> list[Message]:
    return [] if system == WHOLE_VEHICLE else [Finding.ONE_SYSTEM_ONLY(system=system)]


def _contents(table: pd.DataFrame, level: str, history: History) -> Message:
    priced = table["value"].notna().all() and table["value"].sum() > 0
    value = Amount(table["value"].sum(), history.settings.currency) if priced else None
    return Phrase.CONTENTS(pieces=table[level].sum(), parts=len(table), value=value)


def _notes(use: PartUse, forecaster: Forecaster, table: pd.DataFrame) -> list[Message]:
    notes = [Note.SYSTEMS_AS_PARTS() if use.by_system else Note.PARTS_NAMED(share=use.share_named)]
    if np.isfinite(use.since):
        notes.append(Note.RECENT_PARTS(years=RECENT_YEARS))
    notes += counted([Note.RARE_PARTS(uses=_FEW_USES, count=(table["uses"] < _FEW_USES).sum())])
    return notes + caveats.notes(forecaster)
