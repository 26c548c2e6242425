"""The ways in which real fleets' records fall short, done to a synthetic fleet's."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd

_DAY = pd.Timedelta(days=1)
_WINTER = (12, 1, 2)


class Flaw(StrEnum):
    """In the order in which they are applied."""

    PARTLY_FITTED = "partly-fitted"
    WINTER = "winter"
    RECENT_RISE = "recent-rise"
    SPLIT_STOPS = "split-stops"
    NO_READINGS = "no-readings"
    UNDATED_SALES = "undated-sales"
    NO_VEHICLE_LIST = "no-vehicle-list"
    GAP = "gap"
    BACKLOG = "backlog"
    NO_SYSTEMS = "no-systems"
    MONTH_DATES = "month-dates"
    LATE_CARD = "late-card"
    BOOKED_AHEAD = "booked-ahead"


@dataclass(frozen=True)
class Records:
    vehicles: pd.DataFrame
    cards: pd.DataFrame
    readings: pd.DataFrame

    def system(self, rank: int) -> str:
        """The system with the most repairs, or with the next most."""
        repairs = self.cards[self.cards["kind"] == "corrective"]
        ranked = repairs["system"].value_counts().index
        return str(ranked[min(rank, len(ranked) - 1)])

    def keeping(self, cards: pd.Series) -> "Records":
        return replace(self, cards=self.cards[cards])

    def changing(self, **columns: pd.Series) -> "Records":
        return replace(self, cards=self.cards.assign(**columns))


def spoil(records: Records, flaws: Iterable[Flaw], seed: int = 0) -> Records:
    rng, chosen = np.random.default_rng([seed, 1]), set(flaws)
    for flaw in (flaw for flaw in Flaw if flaw in chosen):
        records = _SPOILERS[flaw](records, rng)
    return replace(records, cards=records.cards.reset_index(drop=True))


def _partly_fitted(records: Records, _rng: np.random.Generator) -> Records:
    """Only the first model has the system that fails most."""
    cards, models = records.cards, records.vehicles.set_index("vehicle")["model"]
    fitted = cards["vehicle"].map(models) == models.min()
    return records.keeping(fitted | (cards["system"] != records.system(0)))


def _winter(records: Records, rng: np.random.Generator) -> Records:
    """One system fails four times as often in winter."""
    cards = records.cards
    spared = (cards["system"] == records.system(1)) & ~cards["opened_at"].dt.month.isin(_WINTER)
    return records.keeping(~spared | (rng.random(len(cards)) < 1 / 4))


def _recent_rise(records: Records, rng: np.random.Generator) -> Records:
    """One system has failed three times as often in the last 30 days."""
    cards = records.cards
    earlier = cards["opened_at"] <= cards["opened_at"].max() - 30 * _DAY
    spared = (cards["system"] == records.system(0)) & earlier
    return records.keeping(~spared | (rng.random(len(cards)) < 1 / 3))


def _split_stops(records: Records, _rng: np.random.Generator) -> Records:
    """Each short stop with stated hours is logged as three, on its date."""
    cards = records.cards
    if "downtime_hours" not in cards:
        hours = cards["closed_at"].sub(cards["opened_at"]).dt.total_seconds() / 3600
        cards = cards.assign(downtime_hours=hours.where(hours < 24))
    short = (cards["downtime_hours"] < 24) & ~cards["work_order"].duplicated(keep=False)
    shared = cards.columns.intersection(
        ["downtime_hours", "labour_hours", "labour_cost", "parts_cost", "cost"]
    )
    stops = cards[short].drop(columns=["closed_at", "closed_at_date_only"], errors="ignore")
    stops = stops.assign(
        opened_at=stops["opened_at"].dt.floor("D"), opened_at_date_only=True, **(stops[shared] / 3)
    )
    thirds = [stops.assign(work_order=stops["work_order"] + letter) for letter in "abc"]
    return replace(records, cards=_joined(records.cards[~short], *thirds))


def _no_readings(records: Records, _rng: np.random.Generator) -> Records:
    """Odometers are written on cards only."""
    vehicles = records.vehicles.drop(columns="observed_from_odometer")
    return replace(records, vehicles=vehicles, readings=records.readings[:0])


def _undated_sales(records: Records, _rng: np.random.Generator) -> Records:
    return replace(records, vehicles=records.vehicles.drop(columns="retired_on"))


def _no_vehicle_list(records: Records, _rng: np.random.Generator) -> Records:
    """Only vehicles with a record are known, and none of their dates."""
    vehicles = records.vehicles
    known = vehicles["vehicle"].isin([*records.cards["vehicle"], *records.readings["vehicle"]])
    return replace(
        records, vehicles=vehicles.loc[known, ["vehicle", "model", "environment", "unit"]]
    )


def _gap(records: Records, _rng: np.random.Generator) -> Records:
    """Six months of the last year but one have no record at all."""
    until = records.cards["opened_at"].max().floor("D") - 400 * _DAY
    cards, readings = (
        rows[~rows[column].between(until - 182 * _DAY, until, "left")]
        for rows, column in ((records.cards, "opened_at"), (records.readings, "read_on"))
    )
    return replace(records, cards=cards, readings=readings)


def _backlog(records: Records, rng: np.random.Generator) -> Records:
    """Of the last eight weeks' orders, only one in ten has been entered."""
    cards = records.cards
    order, every = pd.factorize(cards["work_order"])
    entered = (rng.random(len(every)) < 0.1)[order]
    return records.keeping(entered | (cards["opened_at"] <= cards["opened_at"].max() - 56 * _DAY))


def _no_systems(records: Records, rng: np.random.Generator) -> Records:
    named = rng.random(len(records.cards)) < 0.05
    blanked = records.cards.columns.intersection(["system", "part"])
    return records.changing(**{name: records.cards[name].where(named) for name in blanked})


def _month_dates(records: Records, _rng: np.random.Generator) -> Records:
    cards = records.cards.drop(columns=["closed_at", "closed_at_date_only"], errors="ignore")
    month = cards["opened_at"].dt.to_period("M").dt.start_time
    return replace(records, cards=cards.assign(opened_at=month, opened_at_date_only=True))


def _late_card(records: Records, _rng: np.random.Generator) -> Records:
    """One repair is dated over a year after all others."""
    return _with_orders(records, "LATE", [430], kind="corrective")


def _booked_ahead(records: Records, _rng: np.random.Generator) -> Records:
    """Services are booked for every week of the next two years."""
    return _with_orders(records, "PLAN", list(range(40, 730, 7)), kind="preventive", status="open")


def _with_orders(records: Records, prefix: str, days: list[int], **values: str) -> Records:
    cards = records.cards
    last = cards[cards["work_order"] != "LATE-0"].nlargest(len(days), "opened_at")
    more = {
        "vehicle": last["vehicle"].to_numpy(),
        "opened_at": last["opened_at"].max().floor("D") + np.array(days[: len(last)]) * _DAY,
        "opened_at_date_only": True,
        "work_order": [f"{prefix}-{number}" for number in range(len(last))],
    }
    return replace(records, cards=_joined(cards, pd.DataFrame(more | values)))


def _joined(*cards: pd.DataFrame) -> pd.DataFrame:
    every = pd.concat(cards, ignore_index=True)
    flags = every.columns.intersection(["closed_at_date_only", "renewed"])
    return every.assign(**{name: every[name].eq(True) for name in flags})


_SPOILERS: dict[Flaw, Callable[[Records, np.random.Generator], Records]] = {
    Flaw.PARTLY_FITTED: _partly_fitted,
    Flaw.WINTER: _winter,
    Flaw.RECENT_RISE: _recent_rise,
    Flaw.SPLIT_STOPS: _split_stops,
    Flaw.NO_READINGS: _no_readings,
    Flaw.UNDATED_SALES: _undated_sales,
    Flaw.NO_VEHICLE_LIST: _no_vehicle_list,
    Flaw.GAP: _gap,
    Flaw.BACKLOG: _backlog,
    Flaw.NO_SYSTEMS: _no_systems,
    Flaw.MONTH_DATES: _month_dates,
    Flaw.LATE_CARD: _late_card,
    Flaw.BOOKED_AHEAD: _booked_ahead,
}
