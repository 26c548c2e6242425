"""The vehicles side by side, and one vehicle's own story."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.records import exporting, fields
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.encoding import to_moments

_CARDS_SHOWN = 2_000


def roster(history: History) -> pd.DataFrame:
    """By vehicle id: its state, last believable odometer, failures and last record."""
    vehicles, timeline = history.vehicles, history.timeline
    good = timeline.points[~timeline.points["outlier"]]
    failed = timeline.visits["vehicle"][timeline.visits["failure"]]
    in_workshop = vehicles.index.isin(
        history.open_orders.query("not left_open")["vehicle"].cat.codes
    )
    retired = timeline.snapshot.vehicles["retired_on"] < timeline.horizon
    return pd.DataFrame(
        {
            "state": np.select(
                [retired, in_workshop, vehicles["silent"]],
                ["retired", "in the workshop", "silent"],
                "running",
            ),
            "odometer": good.groupby("vehicle")["odometer"].last().reindex(vehicles.index),
            "unit": vehicles["unit"],
            "failures": np.bincount(failed, minlength=len(vehicles)),
            "last_record": vehicles["last_record"].dt.floor("D"),
        }
    ).set_axis(vehicles["id"])


def story(history: History, vehicle_id: int) -> Result:
    """All of a vehicle's cards and odometer values, in its own unit."""
    timeline = history.timeline
    row = int(np.flatnonzero(history.vehicles["id"] == vehicle_id)[0])
    vehicle = timeline.vehicles.iloc[row]
    cards = exporting.cards(
        history.db, schema.work_orders.c.vehicle_id == int(vehicle_id), newest=_CARDS_SHOWN
    )
    cards = cards[~cards["voided"] & (cards["status"] != "cancelled")]
    points = timeline.points[timeline.points["vehicle"] == row]
    odometer = pd.DataFrame(
        {
            "date": to_moments(points["time"]),
            "odometer": points["odometer"],
            "lifetime": points["lifetime"],
            "implausible": points["outlier"],
            "meter_change": points["old_odometer"].notna(),
        }
    )
    visits = timeline.visits[timeline.visits["vehicle"] == row]
    summary = f"{vehicle['name']} has no repair cards yet."
    if len(visits):
        made, failed = wording.count(len(visits), "workshop visit"), visits["failure"].sum()
        how_many = f"{failed:,} of them " if len(visits) > 1 else "" if failed else "not "
        summary = f"{vehicle['name']} has had {made}, {how_many}for a failure."
    repairs = cards.loc[cards["kind"] == fields.KINDS[0], "system"].value_counts()
    if len(repairs) and repairs.iloc[0] > 1:
        most = list(repairs.index[repairs == repairs.iloc[0]])
        cards_each = f"{repairs.iloc[0]:,} cards{' each' * (len(most) > 1)}"
        summary += f" Most often repaired: {wording.listing(most, most=2)} ({cards_each})."
    shown = [
        "opened_at",
        "odometer",
        "system",
        "part",
        "kind",
        "description",
        "labour_hours",
        "cost",
        "status",
    ]
    cost = cards["cost"].fillna(cards[["labour_cost", "parts_cost"]].sum(axis=1, min_count=1))
    return Result(
        vehicle["name"],
        summary,
        {"cards": cards.assign(cost=cost)[shown], "odometer": odometer},
        scope="Synthetic data" if history.settings.synthetic else "",
        unit=vehicle["unit"],
        labels={"opened_at": "Date", "labour_hours": "Labour (h)"},
    )
