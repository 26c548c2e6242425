"""Keep or replace: each model's economic life, the vehicles past it, and replacements by year."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.common import ages, monthly
from fleet_reliability.analysis.common.prices import YEAR, enough_known, to_last_day
from fleet_reliability.analysis.costs.ledger import ledger
from fleet_reliability.analysis.costs.messages import Finding, Note, Phrase
from fleet_reliability.analysis.costs.options import Options
from fleet_reliability.analysis.costs.results import Costs, Verdict
from fleet_reliability.analysis.history import NO_MODEL, History
from fleet_reliability.records.storage.encoding import seconds_of, to_moments, to_seconds
from fleet_reliability.stats import economic_life as life
from fleet_reliability.stats.economic_life import AGES, LONGEST_YEARS, CostGrowth, Running
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.text.messages import Message, counted

_FEWEST_VEHICLES, _FEWEST_CARDS = 3, 20
_WHY_NO_LIFE = {
    Verdict.TOO_SHORT: Finding.TOO_SHORT,
    Verdict.NO_GROWTH: Finding.NO_GROWTH,
    Verdict.NEEDS_PRICE: Finding.NEEDS_PRICE,
    Verdict.NEEDS_AGES: Finding.NEEDS_AGES,
    Verdict.TOO_FEW: Finding.TOO_FEW,
}
_FIRST_SALES = 0.1  # the share of the sales before which survivors are not yet a selection
_LEAST_MARGIN = 0.25  # years: costs are counted by the month, and the minimum is flat
_YEARS_AHEAD, _NAMED = 10, 3
_COLUMNS = [
    *("model", "years", "years_low", "years_high", "annual_cost", "verdict", "vehicles"),
    *("oldest_years", "purchase_price", "resale_value"),
]
_PAST = [
    "vehicle",
    "model",
    "age_years",
    "years",
    "running_cost",
    "excess",
    "excess_low",
    "excess_high",
]


@dataclass(frozen=True, eq=False)
class _Model:
    row: dict[str, Any]
    growth: CostGrowth | None = None
    annual: np.ndarray | None = None  # for each of the growth's curves


def keep_or_replace(history: History, system: str, options: Options) -> Costs:
    inflation = history.settings.inflation if options.inflation is None else options.inflation
    vehicles = _vehicles(history, inflation)
    pieces, uncosted = _pieces(history, vehicles, inflation)
    of_models = dict(list(pieces.groupby("model", observed=True)))
    models = {
        str(name): _model(str(name), theirs, of_models.get(name), options.discount_rate)
        for name, theirs in vehicles[vehicles["selected"]].groupby("model", observed=True)
    }
    table = pd.DataFrame([each.row for each in models.values()], columns=_COLUMNS)
    table = table.sort_values(["years", "vehicles"], ascending=[True, False], ignore_index=True)
    kept = vehicles[vehicles["active"]].join(table.set_index("model")["years"], on="model")
    kept = kept.dropna(subset=["years", "age"])
    past = _past(kept, models)
    return Costs(
        findings=_findings(table, len(past)),
        notes=_notes(history, table, vehicles, inflation, uncosted),
        economic_life=table,
        past_economic_life=past,
        replacements=_replacements(history, kept, table),
        cost_by_age=_curves(models),
    )


def _vehicles(history: History, inflation: float | None) -> pd.DataFrame:
    """With `born` in seconds, `age` in years, and prices as of the last day."""
    vehicles = history.vehicles
    mid_year = (vehicles["year"].where(vehicles["year"] > 1900) - 1969.5) * YEAR
    born = pd.Series(to_seconds(vehicles["in_service_on"])).fillna(mid_year).to_numpy()
    factor = np.nan_to_num(to_last_day(history, born, inflation), nan=1)
    first, last = (to_seconds(vehicles[name]) for name in ("observed_from", "observed_to"))
    return vehicles.assign(
        born=born,
        age=(seconds_of(history.end) - born) / YEAR,
        first_age=(first - born) / YEAR,
        sold_age=np.where(vehicles["active"], np.nan, (last - born) / YEAR),
        purchase_price=vehicles["purchase_price"].where(vehicles["purchase_price"] > 0) * factor,
    )


def _pieces(
    history: History, vehicles: pd.DataFrame, inflation: float | None
) -> tuple[pd.DataFrame, float]:
    """Each vehicle's months with their running and cost, and the share of cards without one."""
    edges, spans, saved = monthly.months(history), history.spans, history.settings
    span, month, run = monthly.pieces(history, edges)
    start, end = (
        np.clip(edges[month + step], spans["start"].to_numpy()[span], spans["end"].to_numpy()[span])
        for step in (0, 1)
    )
    first_piece = np.searchsorted(span, np.arange(len(spans))) - monthly.month_of(
        edges, spans["start"]
    )

    visits, rows = history.coded.visits, np.flatnonzero(history.counted_visits)
    piece_of = np.zeros(len(visits), dtype=int)
    piece_of[rows] = first_piece[history.in_spans(rows)["span"].to_numpy()] + monthly.month_of(
        edges, pd.Series(to_moments(visits.opened[rows]))
    )

    cards = ledger(history, inflation=inflation)
    cost, visit = (cards[name].to_numpy()[cards["counted"]] for name in ("cost", "visit"))
    piece = piece_of[visit]
    usable = enough_known(cost)
    filled = np.where(np.isnan(cost), np.nanmean(cost) if usable else 0, cost)
    total = np.bincount(piece, filled * usable, len(span))
    if usable and (saved.downtime_cost or saved.breakdown_cost):
        off_road = np.nan_to_num(visits.downtime_hours[rows]) * (saved.downtime_cost or 0)
        off_road += visits.failure[rows] * (saved.breakdown_cost or 0)
        total += np.bincount(piece_of[rows], off_road, len(span))
    vehicle = ages.codes(spans["vehicle"])[span]
    middle = (to_seconds(start) + to_seconds(end)) / 2
    pieces = pd.DataFrame(
        {
            "vehicle": vehicle,
            "model": vehicles["model"].array.take(vehicle),
            "age": (middle - vehicles["born"].to_numpy()[vehicle]) / YEAR,
            "run": run,
            "years": (to_seconds(end) - to_seconds(start)) / YEAR,
            "cost": np.maximum(total, 0),
            "cards": np.bincount(piece, (cost > 0) * float(usable), len(span)),
        }
    )
    uncosted = float(np.isnan(cost).mean()) if usable else 0.0
    return pieces[(pieces["age"] >= 0) & (pieces["years"] > 0)], uncosted


def _model(
    name: str, vehicles: pd.DataFrame, pieces: pd.DataFrame | None, discount_rate: float
) -> _Model:
    price, resale = (
        vehicles[each].dropna().median() for each in ("purchase_price", "resale_value")
    )
    row = {
        "model": name,
        "vehicles": len(vehicles),
        "purchase_price": price,
        "resale_value": resale,
    }
    if np.isnan(price):
        return _Model(row | {"verdict": Verdict.NEEDS_PRICE})
    if vehicles["born"].isna().all():
        return _Model(row | {"verdict": Verdict.NEEDS_AGES})
    if pieces is not None:
        pieces = pieces[pieces.groupby("vehicle")["run"].transform("sum") > 0]
    if (
        pieces is None
        or pieces["vehicle"][pieces["cards"] > 0].nunique() < _FEWEST_VEHICLES
        or pieces["cards"].sum() < _FEWEST_CARDS
    ):
        return _Model(row | {"verdict": Verdict.TOO_FEW})
    # Old vehicles are often run less, which would hide what their age costs.
    years = pieces["run"] * pieces["years"].sum() / pieces["run"].sum()
    running = Running(
        *(each.to_numpy() for each in (pieces["vehicle"], pieces["age"], years, pieces["cost"]))
    )
    unselected = np.zeros(vehicles.index.max() + 1, dtype=bool)
    unselected[vehicles.index] = ~(
        vehicles["first_age"] > vehicles["sold_age"].quantile(_FIRST_SALES)
    )
    growth = life.cost_growth(running, unselected)
    annual = life.annual_cost(growth.curves, price, np.nan_to_num(resale), discount_rate)

    # One veteran does not show how a model ages.
    oldest = pieces.groupby("vehicle")["age"].max().nlargest(_FEWEST_VEHICLES).min() + 1 / 24
    best = life.best_years(annual)
    low, high = np.exp(growth.limits(np.log(best)))
    low, high = max(min(low, best[0] - _LEAST_MARGIN), 0), max(high, best[0] + _LEAST_MARGIN)
    row |= {"oldest_years": oldest, "years_low": min(low, oldest)}
    last = min(int(oldest * 12), len(AGES) - 1)
    if not growth.limits(growth.curves[:, last] - growth.curves[:, 0])[0] > 0:
        return _Model(row | {"verdict": Verdict.NO_GROWTH}, growth, annual)
    if best[0] > oldest:
        return _Model(row | {"verdict": Verdict.TOO_SHORT}, growth, annual)
    row |= {"years": best[0], "years_high": high if high < LONGEST_YEARS else np.nan}
    return _Model(row | {"annual_cost": annual[0].min(), "verdict": Verdict.FOUND}, growth, annual)


def _past(kept: pd.DataFrame, models: dict[str, _Model]) -> pd.DataFrame:
    """What each vehicle past its life costs to run for another year, against replacing it."""
    rows = []
    for each in each_row(kept[kept["age"] > kept["years"]]):
        model = models[each.model]
        assert model.growth is not None
        assert model.annual is not None
        running = model.growth.curves[:, min(int(each.age * 12) + 6, len(AGES) - 1)]
        more = running - model.annual.min(axis=1)
        excess = Estimate(more[0], *map(float, model.growth.limits(more)))
        rows.append(
            (each.vehicle, each.model, each.age, each.years, running[0], *vars(excess).values())
        )
    table = pd.DataFrame(rows, columns=_PAST)
    return table.sort_values("excess", ascending=False, ignore_index=True)


def _replacements(history: History, kept: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """Each vehicle once, in the year that it reaches its life. Those past it come first."""
    by_model = table.set_index("model")
    outlay = by_model["purchase_price"] - by_model["resale_value"].fillna(0)
    this_year = history.end.year
    due = pd.DatetimeIndex(to_moments(kept["born"] + kept["years"] * YEAR)).year
    ahead = np.maximum(due.to_numpy(int) - this_year, 0)
    cost = kept["model"].astype("str").map(outlay).to_numpy(float)
    rows = pd.DataFrame(
        {
            "calendar_year": this_year + np.arange(_YEARS_AHEAD),
            "vehicles": np.bincount(ahead, minlength=_YEARS_AHEAD)[:_YEARS_AHEAD],
            "outlay": np.bincount(ahead, cost, _YEARS_AHEAD)[:_YEARS_AHEAD],
        }
    )
    return rows if len(kept) else rows[:0]


def _curves(models: dict[str, _Model]) -> pd.DataFrame:
    """Costs a year at each half year of age, a little beyond the oldest."""
    parts = [
        pd.DataFrame(columns=["model", "age_years", "annual_cost", "running_cost", "observed"])
    ]
    for name, model in models.items():
        if model.growth and model.annual is not None:
            oldest = model.row["oldest_years"]
            month = np.arange(11, min(int(12 * max(1.3 * oldest, 3)), len(AGES)), 6)
            values = (month + 1) / 12, model.annual[0, month], model.growth.curves[0, month]
            columns = zip(parts[0], (name, *values, values[0] <= oldest), strict=True)
            parts.append(pd.DataFrame(dict(columns)))
    return pd.concat(parts[1:] or parts, ignore_index=True)


def _named(table: pd.DataFrame, models: pd.Series) -> list[object]:
    return [
        Phrase.ALL_VEHICLES() if list(table["model"]) == [NO_MODEL] else each for each in models
    ]


def _findings(table: pd.DataFrame, past: int) -> list[Message]:
    found = table[table["verdict"] == Verdict.FOUND].nlargest(_NAMED, "vehicles")
    said = [
        Finding.LIFE(
            model=name,
            years=row.years,
            low=row.years_low,
            high=None if np.isnan(row.years_high) else row.years_high,
        )
        for name, row in zip(_named(table, found["model"]), each_row(found), strict=True)
    ]
    if said:
        said.append(Finding.PAST_IT(count=past) if past else Finding.NONE_PAST_IT())
    for verdict, finding in _WHY_NO_LIFE.items():
        if len(rows := table[table["verdict"] == verdict]):
            said.append(
                finding(
                    models=_named(table, rows["model"]),
                    oldest=rows["oldest_years"].min(),
                    vehicles=_FEWEST_VEHICLES,
                    cards=_FEWEST_CARDS,
                )
            )
    return said


def _notes(
    history: History,
    table: pd.DataFrame,
    vehicles: pd.DataFrame,
    inflation: float | None,
    uncosted: float,
) -> list[Message]:
    saved, fitted = history.settings, table[table["oldest_years"].notna()]
    notes = [Note.ON_ECONOMIC_LIFE(off_road=bool(saved.downtime_cost or saved.breakdown_cost))]
    if fitted.empty:
        return notes
    notes.append(Note.ON_GROWTH(by_distance=history.axis == "distance"))
    notes += [Note.NO_INFLATION()] * (not inflation)
    if len(unsold := fitted["model"][fitted["resale_value"].isna()]):
        notes.append(Note.NO_RESALE(models=_named(table, unsold)))
    if uncosted >= 0.01:
        notes.append(Note.COSTS_SCALED(share=uncosted))
    undated = (vehicles["selected"] & vehicles["born"].isna()).sum()
    return notes + counted([Note.AGE_UNKNOWN(count=undated)])
