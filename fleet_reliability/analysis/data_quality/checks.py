"""Each check lists the records at fault. Id columns are for the page's remedies."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import STALE_DAYS, History
from fleet_reliability.records.jobs import descriptions
from fleet_reliability.records.storage.encoding import to_moments


def odometers(history: History) -> pd.DataFrame:
    points = history.coded.odometers
    vehicle, shown = points.vehicle, points.odometer
    faulty = points.outlier | points.bridged
    rows = np.flatnonzero(faulty & history.vehicles["selected"].to_numpy()[vehicle])
    good = np.flatnonzero(~points.outlier)
    before, after = (
        _neighbour(good, place, vehicle, rows, shown)
        for place in (np.searchsorted(good, rows) - 1, np.searchsorted(good, rows, "right"))
    )
    rose = np.where(np.isnan(before), shown[rows] > after, shown[rows] > before)
    reading_id = pd.Series(points.reading_id[rows])
    return pd.DataFrame(
        {
            "vehicle": history.vehicles["vehicle"].to_numpy()[vehicle[rows]],
            "date": to_moments(points.time[rows]),
            "odometer": shown[rows],
            "before": before,
            "after": after,
            "fault": np.char.add(
                np.where(points.bridged[rows], "lasting ", ""), np.where(rose, "jump", "rollback")
            ),
            "card_id": history.first_cards(pd.Series(points.order_id[rows])),
            "reading_id": reading_id.where(reading_id >= 0).astype("Int64").array,
        }
    )


def _neighbour(
    good: np.ndarray, place: np.ndarray, vehicle: np.ndarray, rows: np.ndarray, shown: np.ndarray
) -> np.ndarray:
    other = good[np.clip(place, 0, len(good) - 1)]
    return np.where(
        (place >= 0) & (place < len(good)) & (vehicle[other] == vehicle[rows]), shown[other], np.nan
    )


def duplicates(history: History) -> pd.DataFrame:
    """Cards that say the same as an earlier card of the same visit, on another order.

    Equal cards on one order are two of a part. Numbered orders with no system prove nothing.
    """
    cards = history.cards
    visit, order = cards["visit"].to_numpy(), cards["order_id"].to_numpy()
    several = np.isin(visit, visit[arrays.starts(order) & ~arrays.starts(visit)])
    alike = ["visit", "system", "part", "kind", "quantity", "labour_hours", "cost"]
    cards = cards.loc[several, ["id", "order_id", "vehicle", "opened_at", *alike]]
    cards = cards[cards.duplicated(alike, keep=False)].sort_values("id")
    cards = cards.join(descriptions.of_cards(history.db, cards["id"]), on="id")
    cards = cards[
        cards["system"].notna() | (cards["description"].notna() & cards["reference"].isna())
    ]
    first = cards.groupby([*alike, "description"], dropna=False, observed=True)[
        ["id", "order_id"]
    ].transform("first")
    extra = cards.assign(same_as=first["id"])[cards["order_id"] != first["order_id"]]
    shown = ["vehicle", "opened_at", "system", "description", "cost", "card_id", "same_as"]
    return extra.rename(columns={"id": "card_id"})[shown].reset_index(drop=True)


def stale_orders(history: History) -> pd.DataFrame:
    orders = history.open_orders
    days = (history.end - orders["opened_at"]).dt.days
    stale = orders.assign(days_open=days)[orders["left_open"] | (days > STALE_DAYS)]
    shown = ["vehicle", "workshop", "opened_at", "days_open", "order_id"]
    return stale[shown].sort_values("opened_at", ignore_index=True)


def silent_vehicles(history: History) -> pd.DataFrame:
    vehicles = history.vehicles
    silent = vehicles[vehicles["silent"] & vehicles["selected"]].rename(
        columns={"id": "vehicle_id"}
    )
    shown = ["vehicle", "model", "environment", "last_record", "likely_left", "vehicle_id"]
    silent["likely_left"] = silent["likely_left"].dt.floor("D")
    return silent[shown].sort_values("last_record", ignore_index=True)


def cards_without_system(history: History) -> pd.DataFrame:
    cards = history.cards
    unnamed = cards.loc[
        cards["system"].isna() & (cards["kind"] == "corrective"), ["vehicle", "opened_at", "id"]
    ]
    return unnamed.rename(columns={"id": "card_id"}).reset_index(drop=True)
