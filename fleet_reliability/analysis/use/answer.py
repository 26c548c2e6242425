"""Distance, fuel and oil by vehicle and group; idle vehicles; availability and spares."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages, availability
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.options import Options
from fleet_reliability.analysis.result import named
from fleet_reliability.analysis.use import consumption, off_road
from fleet_reliability.analysis.use.consumption import Fluid
from fleet_reliability.analysis.use.messages import Finding, Note, Phrase
from fleet_reliability.analysis.use.results import Use
from fleet_reliability.records.storage.encoding import DAY, seconds_of, to_moments, to_seconds
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message, counted

_IDLE_SHARE, _IDLE_DAYS, _FEWEST_DAYS = 0.25, 90, 28
# For each of the two, as the chance of naming any vehicle wrongly.
_LEVEL = 0.002
_WORTH_SAYING = {Fluid.FUEL: 1.1, Fluid.OIL: 1.5}


@analysis("use", "Use", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Use:
    """Distance, fuel and oil by vehicle, idle vehicles, availability and spare vehicles."""
    context = replace(history.context, unit=history.distance_unit)
    if history.is_empty:
        return Use(title=analyse.title, context=context, findings=[Shared.NO_RECORDS()])
    read = history.every_record  # a reading holds, though cards were not kept at the time
    rows, vehicles = _running(read), read.vehicles
    vehicle = rows["vehicle"].to_numpy()
    by_vehicle = _summed(rows, vehicle).join(vehicles[["model", "class", "environment"]])
    by_vehicle.insert(0, "vehicle", vehicles["vehicle"])
    found = Use(
        title=analyse.title,
        context=context,
        totals=_summed(rows, vehicle * 0).reindex([0]).filter(regex="^(?!.*_ratio)"),
        models=_groups(rows, vehicles["model"].iloc[vehicle]),
        classes=_groups(rows, vehicles["class"].iloc[vehicle]),
        environments=_groups(
            rows,
            pd.Series(read.coded.names("environment", rows["environment"]), name="environment"),
        ),
        vehicles=_as_text(by_vehicle).reset_index(drop=True),
        out_of_line=read.remember(out_of_line).drop(columns="p_value"),
        idle=_idle(read),
    )
    if not np.isnan(availability.of(history)["real_availability"]):
        found = replace(
            found,
            availability=off_road.by_month(history),
            spare_vehicles=off_road.spare_vehicles(history),
        )
    notes = [Note.WHOLE_VEHICLES()] * bool(named(options.system)) + _notes(read, found)
    return replace(
        found, findings=_findings(history, found), notes=notes + availability.notes(history)
    )


def out_of_line(history: History) -> pd.DataFrame:
    """Vehicles in service that use more than their like, with the `extra` amount a year."""
    parts, vehicles = [], history.vehicles
    for fluid in Fluid:
        own = history.remember(consumption.against_like, fluid)
        own = own[(own["p_value"] < _LEVEL) & (own["ratio"] > _WORTH_SAYING[fluid])]
        own = own[vehicles["active"].to_numpy()[own.index]]
        yearly = own["rate"] * _recent_pace(history, 365)[own.index] * 365.25
        extras = {
            f"extra{end}": yearly * (1 - 1 / own[f"ratio{end}"]) for end in ("", "_low", "_high")
        }
        parts.append(
            vehicles.loc[own.index, ["vehicle", "model"]]
            .assign(fluid=str(fluid))
            .join(own[["ratio", "ratio_low", "ratio_high", "p_value"]])
            .assign(**extras)
        )
    return _as_text(pd.concat(parts)).sort_values(
        ["fluid", "extra"], ascending=[True, False], ignore_index=True
    )


def _running(history: History) -> pd.DataFrame:
    """Rows to add up: measured `distance` and `days`, and each fluid with its own distance."""
    stays, clock = history.stays, history.coded.distance
    vehicle = ages.codes(stays["vehicle"])
    start, end = (
        np.clip(to_seconds(stays[name]), clock.first[vehicle], clock.last[vehicle])
        for name in ("start", "end")
    )
    run = clock.at(vehicle, end) - clock.at(vehicle, start, before=True)
    run = run * consumption.unit_factors(history)[vehicle]
    measured = (end > start) & ~np.isnan(run)
    where = {"vehicle": vehicle, "environment": ages.codes(stays["environment"])}
    parts = [
        pd.DataFrame(where | {"distance": run * measured, "days": (end - start) / DAY * measured})
    ]
    for fluid in Fluid:
        rows = history.remember(consumption.intervals, fluid).rows
        rows = rows.groupby(["vehicle", "environment"], as_index=False)[["amount", "run"]].sum()
        peers = rows[["amount", "run"]].groupby(consumption.like(history)[rows["vehicle"]])
        usual = peers.transform("sum")
        rows[f"{fluid}_due"] = rows["run"] * usual["amount"] / usual["run"]
        parts.append(rows.rename(columns={"amount": str(fluid), "run": f"{fluid}_run"}))
    return pd.concat(parts, ignore_index=True).fillna(0)


def _summed(rows: pd.DataFrame, group: np.ndarray) -> pd.DataFrame:
    sums = rows.drop(columns=["vehicle", "environment"]).groupby(group).sum()
    over = sums.where(sums > 0)
    found = {"daily_use": sums["distance"] / over["days"]}
    found |= {each.column: each.per * sums[each] / over[f"{each}_run"] for each in Fluid}
    found |= {f"{each}_ratio": sums[each] / over[f"{each}_due"] for each in Fluid}
    return pd.DataFrame(found | {"measured_distance": sums["distance"].where(sums["days"] > 0)})


def _groups(rows: pd.DataFrame, names: pd.Series) -> pd.DataFrame:
    code = ages.codes(names)
    table = _summed(rows, code)
    table.insert(0, "vehicles", rows["vehicle"].groupby(code).nunique())
    table.insert(0, str(names.name), names.cat.categories[table.index])
    table["use_index"] = table["daily_use"] / table["daily_use"].max()
    for fluid in Fluid:
        used = table[fluid.column].where(table[fluid.column] > 0)
        table[f"{fluid}_index"] = used.min() / used
    if names.name != "environment":  # its like is the group itself
        table = table.drop(columns=[f"{fluid}_ratio" for fluid in Fluid])
    return table.sort_values("vehicles", ascending=False, kind="stable", ignore_index=True)


def _recent_pace(history: History, days: int) -> np.ndarray:
    """By vehicle: the distance a day over its last so many days of odometer values."""
    clock, vehicle = history.coded.distance, np.arange(len(history.vehicles))
    last = np.minimum(clock.last, seconds_of(history.end))
    first = np.maximum(clock.first, last - days * DAY)
    length = np.where(last - first >= _FEWEST_DAYS * DAY, (last - first) / DAY, np.nan)
    run = clock.at(vehicle, last) - clock.at(vehicle, first)
    return np.asarray(run * consumption.unit_factors(history) / length)


def _idle(history: History) -> pd.DataFrame:
    vehicles, last = history.vehicles, history.coded.distance.last
    fresh = vehicles["active"] & (last > seconds_of(history.end) - _IDLE_DAYS * DAY)
    pace = pd.Series(_recent_pace(history, _IDLE_DAYS)).where(fresh)
    peers = pace.groupby(consumption.like(history))
    usual = peers.transform("median").where(peers.transform("count") > 2, pace.dropna().median())
    table = vehicles[["vehicle", "model", "environment"]].assign(
        daily_use=pace,
        usual_daily_use=usual,
        last_read=to_moments(np.minimum(last, seconds_of(history.end)) // DAY * DAY),
    )
    idle = _as_text(table[pace < _IDLE_SHARE * usual])
    return idle.sort_values("daily_use", ignore_index=True)


def _as_text(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.astype(dict.fromkeys(rows.select_dtypes("category"), "str"))


def _findings(history: History, found: Use) -> list[Message]:
    totals, unit = found.totals.iloc[0], history.distance_unit
    uses = [
        code(amount=totals[fluid.column], unit=unit)
        for fluid, code in zip(Fluid, (Phrase.FUEL, Phrase.OIL), strict=True)
        if totals[fluid.column] > 0
    ]
    said = [Finding.NO_DISTANCE()]
    if totals["daily_use"] > 0:
        said = [Finding.RUNS(daily=Amount(totals["daily_use"], unit), uses=uses)]
        said += [Finding.NO_CONSUMPTION()] * (not uses)
    said += [
        Finding.OUT_OF_LINE(fluid=fluid, vehicles=rows["vehicle"])
        for fluid, rows in found.out_of_line.groupby("fluid")
    ]
    said += counted([Finding.IDLE(count=len(found.idle))])
    if len(found.spare_vehicles):
        said.append(
            Finding.AVAILABLE(
                share=availability.of(history)["real_availability"],
                spares=int(found.spare_vehicles["spares"][0]),
                chance=off_road.COVERED,
            )
        )
    return said


def _notes(history: History, found: Use) -> list[Message]:
    notes = []
    if found.totals[[fluid.column for fluid in Fluid]].notna().any(axis=None):
        slips = history.remember(consumption.intervals, Fluid.FUEL).slips
        notes = [Note.ON_CONSUMPTION(), Note.ON_INDEX(), *counted([Note.SLIPS(count=slips)])]
    notes += [Note.ON_IDLE(share=_IDLE_SHARE, days=_IDLE_DAYS)] * bool(len(found.idle))
    return notes + [Note.ON_SPARES()] * bool(len(found.spare_vehicles))
