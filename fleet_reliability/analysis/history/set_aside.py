"""Stored records that the history leaves out or doubts, traced back to their cards."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.records import fields
from fleet_reliability.records.storage.encoding import to_moments


def first_cards(timeline: Timeline, order_ids: pd.Series) -> pd.api.extensions.ExtensionArray:
    cards = timeline.snapshot.cards
    theirs = cards.loc[
        cards["work_order_id"].isin(order_ids) & ~cards["voided"], ["work_order_id", "id"]
    ]
    return theirs.groupby("work_order_id")["id"].first().reindex(order_ids).astype("Int64").array


def future_dates(timeline: Timeline) -> pd.DataFrame:
    stored, horizon = timeline.snapshot, timeline.horizon
    orders, readings = stored.orders, stored.readings[stored.readings["read_on"] >= horizon]
    latest = np.fmax(orders["opened_at"], orders["closed_at"])
    orders = orders[(latest >= horizon) & (orders["status"] != fields.STATUSES.index("cancelled"))]
    on_orders = {
        "vehicle": orders["vehicle_id"],
        "date": latest[orders.index],
        "card_id": first_cards(timeline, orders["id"]),
    }
    on_readings = {
        "vehicle": readings["vehicle_id"],
        "date": readings["read_on"],
        "reading_id": readings["id"],
    }
    found = pd.concat(
        [pd.DataFrame(on_orders).dropna(), pd.DataFrame(on_readings)], ignore_index=True
    )
    return found.astype({"card_id": "Int64", "reading_id": "Int64"}).assign(
        vehicle=found["vehicle"].map(stored.vehicles.set_index("id")["name"]),
        date=to_moments(found["date"]),
    )
