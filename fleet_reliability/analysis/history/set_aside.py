"""Stored records that the history leaves out or doubts, traced back to their cards."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history.recording import Why
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.records import fields
from fleet_reliability.records.storage.encoding import DAY, to_moments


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


def gaps(timeline: Timeline) -> pd.DataFrame:
    """The days `from` and `to`, `why` they are left out, and the visits in them and `expected`."""
    recording, opened = timeline.recording, timeline.visits["opened"].to_numpy()
    first, last = np.fmin.reduce(timeline.vehicles["start"], initial=np.nan), timeline.latest
    rows = [
        (
            max(gap.start, first),
            min(gap.end - 1, max(last, gap.start)),
            gap.why,
            int(((gap.start <= opened) & (opened < gap.end)).sum()),
            np.round(gap.expected),
        )
        for gap in recording.gaps
        if gap.start <= last and (gap.end > first or gap.why is Why.SET)
    ]
    found = pd.DataFrame(rows, columns=["from", "to", "why", "visits", "expected"])
    days = {
        name: to_moments(arrays.day_of(found[name].to_numpy(float)) * DAY)
        for name in ("from", "to")
    }
    return found.assign(**days)
