"""The forecast: failures, hours and cost in the coming days, by system and by workshop."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.implausible import doubts
from fleet_reliability.analysis.forecast import amounts, models, words, workshops
from fleet_reliability.analysis.forecast.events import FAILURES, VISITS, EventTable
from fleet_reliability.analysis.forecast.forecaster import (
    CONFIDENCE,
    Forecaster,
    check_days,
    obstacle,
)
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.analysis.workshop.labour import NO_WORKSHOP
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.storage.encoding import DAY, to_moments
from fleet_reliability.stats.planning.counts import count_interval
from fleet_reliability.stats.planning.credibility import Prediction

DEFAULT_DAYS = 90
MOST_VEHICLES = 1_000_000
_PERIODS_SHOWN = 12
_TITLE = "Forecast"


def forecast(
    history: History,
    *,
    system: str | None = None,
    days: int = DEFAULT_DAYS,
    distance: float | None = None,
    vehicles: int | None = None,
) -> Result:
    """`distance` is the planned mean for a vehicle over those days; `vehicles` the fleet's size."""
    check_days(days)
    if vehicles is not None and not 1 <= vehicles <= MOST_VEHICLES:
        raise FleetError(f"The fleet's size must be from 1 to {MOST_VEHICLES:,} vehicles.")
    if distance is not None:
        words.check_distance(history, distance, "A planned distance")
    system = history.find_system(system)
    if why := obstacle(history, system):
        empty = pd.DataFrame(columns=["system", "expected", "low", "high"])
        return words.result(history, _TITLE, why, {"systems": empty})
    forecaster = history.remember(Forecaster, days)
    record, use = forecaster.record, forecaster.usual_use()
    running, item = int(record.active.sum()), record.item_named(system)
    usual = use.sum() / running if running else np.nan
    if distance is not None:
        use = use * distance / usual if usual > 0 else record.active * distance
    scale = vehicles / running if vehicles and running else 1.0
    prediction = forecaster.predict(use)
    every = item_table(forecaster, prediction, scale, tuple(amounts.MEASURES))
    shown = [item] if item != FAILURES else [FAILURES, *_by_size(every)]
    tables = {
        "systems": every.loc[shown].reset_index(drop=True),
        "all_work": every.loc[[VISITS]].drop(columns="system").reset_index(drop=True),
        "workshops": workshops.load(forecaster, prediction, item, scale),
        "models": _trials(forecaster, shown),
        "periods": _periods(record, item, days),
    }
    return words.result(
        history,
        _TITLE if item == FAILURES else f"{_TITLE}: {system}",
        _summary(record, tables, days, vehicles or running),
        tables,
        _notes(forecaster, every, distance, vehicles),
        days=days,
        starts=to_moments([record.end])[0],
        usual_use=usual,
        running=running,
    )


def item_table(
    forecaster: Forecaster, prediction: Prediction, scale: float, measures: tuple[str, ...]
) -> pd.DataFrame:
    record = forecaster.record
    mean, variance = prediction.total(record.group, scale)
    low, high = count_interval(mean, variance, CONFIDENCE)
    columns = {
        "system": record.names,
        "expected": mean,
        "low": low.astype(int),
        "high": high.astype(int),
    }
    for name, measure in record.history.remember(amounts.measures, measures).items():
        columns |= measure.by_item.columns(name, mean, variance)
    return pd.DataFrame(columns | {"model": np.array(models.NAMES)[forecaster.choice.best]})


def _by_size(every: pd.DataFrame) -> list[int]:
    return list(every["expected"].drop([FAILURES, VISITS]).sort_values(ascending=False).index)


def _trials(forecaster: Forecaster, shown: list[int]) -> pd.DataFrame:
    item, model = np.nonzero(forecaster.allowed.T[shown])
    item, trials = np.array(shown)[item], len(forecaster.actual)
    errors = (forecaster.tried - forecaster.actual)[model, :, item]
    return pd.DataFrame(
        {
            "system": np.array(forecaster.record.names)[item],
            "model": np.array(models.NAMES)[model],
            "trials": trials,
            "mean_error": abs(errors).mean(axis=1) if trials else np.nan,
            "bias": errors.mean(axis=1) if trials else np.nan,
            "support": forecaster.choice.weights[model, item],
            "chosen": forecaster.choice.best[item] == model,
        }
    )


def _periods(record: EventTable, item: int, days: int) -> pd.DataFrame:
    """The failures of the last whole periods of the same length."""
    edges = record.end - days * DAY * np.arange(
        min(int(record.days // days), _PERIODS_SHOWN), -1, -1
    )
    return pd.DataFrame({"from": to_moments(edges[:-1]), "failures": record.happened(item, edges)})


def _summary(record: EventTable, tables: dict[str, pd.DataFrame], days: int, vehicles: int) -> str:
    history = record.history
    if not record.active.any():
        return words.NONE_IN_SERVICE
    own, work = tables["systems"].iloc[0], tables["all_work"].iloc[0]
    whole = own["system"] == WHOLE_VEHICLE
    what = "failures" if whole else f"{own['system']} failures"
    sentences = [
        f"In the {wording.count(days, 'day')} after {history.as_of}, expect about "
        f"{words.amount(own['expected'])} {what} on {wording.count(vehicles, 'vehicle')}, "
        f"very likely {own['low']:,} to {own['high']:,}."
    ]
    row, subject = (
        (work, "All workshop work, services included,") if whole else (own, "Their repair")
    )
    units = {"labour_hours": "labour hours", "cost": history.settings.currency or "in cost"}
    if takes := [
        f"{wording.about(row[name])} {unit}" for name, unit in units.items() if row[name] > 0
    ]:
        sentences.append(f"{subject} comes to about {wording.listing(takes)}.")
    if whole and (sentence := _capacity(tables["workshops"])):
        sentences.append(sentence)
    return " ".join([*sentences, *words.silence_warning(record)])


def _capacity(table: pd.DataFrame) -> str | None:
    judged = table[table["load"].notna() & (table["workshop"] != NO_WORKSHOP)]
    if judged.empty:
        return None
    if over := list(judged["workshop"][judged["load"] > 1]):
        return f"That is more than the bays can take at {wording.listing(over)}."
    if tight := list(judged["workshop"][judged["load_high"] > 1]):
        return f"The bays may not be enough at {wording.listing(tight)}."
    fullest = judged.iloc[0]
    return (
        f"The bays are enough on average; the fullest is {fullest['workshop']}, "
        f"at {wording.percent(fullest['load'])}."
    )


def _notes(
    forecaster: Forecaster, every: pd.DataFrame, distance: float | None, vehicles: int | None
) -> list[str]:
    record, history = forecaster.record, forecaster.record.history
    notes = [
        "'Very likely' is a 90% prediction interval. It allows for chance, repeat "
        "failures, unequal "
        "vehicles, doubt about the rates, and how far the model missed in past periods.",
        *words.fleet_notes(forecaster),
    ]
    if distance is not None:
        unit = wording.unit_word(history.unit)
        notes.append(
            f"Planned use: {distance:,.10g} {unit} a vehicle, shared out as recent use was."
        )
    if vehicles:
        notes.append(
            f"Planned fleet: {wording.count(vehicles, 'vehicle')}, of today's mix and age."
        )
    if len(every) > 3:
        notes.append(
            "One visit can repair several systems, so they need not add up to the vehicle."
        )
    if history.selection.environment or history.selection.model:
        notes.append("A workshop's load is from the selected vehicles only; its capacity is whole.")
    notes += [f"Doubtful on the cards: {each.finding}" for each in history.remember(doubts)]
    lacking = [title for name, title in amounts.MEASURES.items() if pd.isna(every[name][VISITS])]
    if lacking:
        notes.append(
            f"No forecast of {wording.listing(lacking)}: too few cards give a usable value."
        )
    if len(lacking) < len(amounts.MEASURES):
        notes.append("Hours and cost are at recent levels. A card without them counts as average.")
    if "bay hours" not in lacking:
        notes.append(
            "Bay hours are opening hours from the start of work until the vehicle leaves. "
            "Capacity needs the workshop's bays and opening hours, under Settings."
        )
    if forecaster.days > record.days:
        notes.append("The forecast reaches further ahead than the records reach back.")
    return notes
