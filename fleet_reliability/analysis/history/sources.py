"""Stored rows as the timeline's tables: ids become row numbers, and times and money floats."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.records import fields
from fleet_reliability.records.storage import encoding
from fleet_reliability.records.storage.snapshot import Snapshot

NO_MODEL, NO_CLASS = "No model", "No class"
_UNPLANNED = (fields.CORRECTIVE, fields.ACCIDENT)


def vehicle_rows(snapshot: Snapshot, ids: pd.Series) -> np.ndarray:
    return arrays.rows_of(snapshot.vehicles["id"].to_numpy(), ids.to_numpy())


def codes(snapshot: Snapshot, kind: str, ids: pd.Series) -> np.ndarray:
    return arrays.rows_of(snapshot.lists[kind].index.to_numpy(), ids.to_numpy()).astype(np.int32)


def vehicles(snapshot: Snapshot) -> pd.DataFrame:
    stored = snapshot.vehicles
    in_service, observed = (
        stored["in_service_on"].astype(float),
        stored["observed_from"].astype(float),
    )
    odometer = stored["observed_from_odometer"]
    from_new = (odometer == 0) | (observed == in_service)
    return pd.DataFrame(
        {
            "id": stored["id"],
            "name": stored["name"],
            "model": stored["model"].fillna(NO_MODEL),
            "class": stored["class"].fillna(NO_CLASS),
            "year": stored["year"].astype(float),
            **{
                name: stored[name].astype(float) / encoding.MONEY_SCALE
                for name in ("purchase_price", "resale_value")
            },
            "unit": stored["unit"].fillna(snapshot.unit),
            "in_service": in_service.fillna(observed.where(from_new)),
            "stated_start": observed.fillna(in_service.where(from_new)),
            "start_odometer": odometer.mask(from_new & odometer.isna(), 0.0),
            "from_new": from_new,
            "retired": stored["retired_on"].astype(float),
        }
    )


def orders(snapshot: Snapshot, horizon: float) -> tuple[pd.DataFrame, int]:
    """The orders that count, and how many were left out as dated after the horizon."""
    stored = snapshot.orders
    counted = (stored["status"] != fields.STATUSES.index("cancelled")) & ~_all_void(snapshot)
    ahead = stored["opened_at"] >= horizon
    set_aside = int((counted & ahead).sum())
    stored = stored[counted & ~ahead]
    opened = stored["opened_at"].to_numpy(float)
    closed = np.maximum(stored["closed_at"].to_numpy(float), opened)
    unfinished = closed >= horizon
    found = pd.DataFrame(
        {
            "id": stored["id"].to_numpy(np.int64),
            "vehicle": vehicle_rows(snapshot, stored["vehicle_id"]),
            "opened": opened,
            "closed": np.where(unfinished, np.nan, closed),
            "opened_date_only": stored["opened_at_date_only"].to_numpy(),
            "closed_date_only": stored["closed_at_date_only"].to_numpy(),
            "status": stored["status"].to_numpy(np.int8),
            "is_open": (stored["status"].to_numpy() < len(fields.OPEN_STATUSES)) | unfinished,
            "odometer": stored["odometer"].mask(stored["odometer_doubtful"]).to_numpy(),
            "stated_hours": stored["downtime_hours"].to_numpy(),
            "workshop": codes(snapshot, "workshops", stored["workshop_id"]),
            "service_plan_id": stored["service_plan_id"].replace(0, np.nan).to_numpy(float),
        },
        copy=False,
    )
    return found, set_aside


def _all_void(snapshot: Snapshot) -> np.ndarray:
    """For each stored order: does it have cards, and are they all void?"""
    whose, voided = (snapshot.cards[name].to_numpy() for name in ("work_order_id", "voided"))
    ids = snapshot.orders["id"].to_numpy()
    found = np.zeros(max(ids.max(initial=0), whose.max(initial=0)) + 1, dtype=bool)
    found[whose[voided]] = True
    if found.any():
        found[whose[~voided]] = False
    return np.asarray(found[ids])


def booked(snapshot: Snapshot, orders: pd.DataFrame) -> np.ndarray:
    """For each order: is it planned work that has not begun?"""
    waiting = (
        (orders["status"] == fields.STATUSES.index("open")) & orders["closed"].isna()
    ).to_numpy(copy=True)
    if waiting.any():
        ids, whose = orders["id"].to_numpy()[waiting], snapshot.cards["work_order_id"].to_numpy()
        rows = np.flatnonzero(np.isin(whose, ids, kind="table"))
        unplanned = np.isin(snapshot.cards["kind"].to_numpy()[rows], _UNPLANNED)
        waiting[waiting] = ~np.isin(ids, whose[rows[unplanned]])
    return waiting


def readings(snapshot: Snapshot, horizon: float) -> tuple[pd.DataFrame, int]:
    """The readings before the horizon, and how many were left out."""
    stored = snapshot.readings[snapshot.readings["read_on"] < horizon]
    found = stored.assign(
        vehicle=vehicle_rows(snapshot, stored["vehicle_id"]), time=stored["read_on"].astype(float)
    )
    return found, len(snapshot.readings) - len(stored)


def points(vehicles: pd.DataFrame, orders: pd.DataFrame, readings: pd.DataFrame) -> pd.DataFrame:
    """Every odometer value on record. `order` is the row in `orders`, or -1."""
    read = orders[orders["odometer"].notna()]
    begun = vehicles.dropna(subset=["start", "start_odometer"])
    sources: list[dict[str, Any]] = [
        {"vehicle": read["vehicle"], "time": read["opened"], "odometer": read["odometer"]}
        | {"order": read.index, "order_id": read["id"]},
        {name: readings[name] for name in ("vehicle", "time", "odometer", "old_odometer")}
        | {"reading_id": readings["id"]},
        {"vehicle": begun.index, "time": begun["start"], "odometer": begun["start_odometer"]}
        | {"anchor": True},
    ]
    blank: dict[str, Any] = {
        "order": -1,
        "order_id": -1,
        "reading_id": -1,
        "old_odometer": np.nan,
        "anchor": False,
    }
    return pd.concat([pd.DataFrame(blank | each) for each in sources], ignore_index=True)


def cards(snapshot: Snapshot, orders: pd.DataFrame) -> pd.DataFrame:
    """The cards that are not void, in the sequence of their orders."""
    stored = snapshot.cards
    order = arrays.rows_of(orders["id"].to_numpy(), stored["work_order_id"].to_numpy())
    rows = np.flatnonzero((order >= 0) & ~stored["voided"].to_numpy())
    rows = rows[np.argsort(order[rows], kind="stable")]
    stored, order = stored.iloc[rows], order[rows]
    labour, parts, total = (
        stored[name].to_numpy(float) for name in ("labour_cost", "parts_cost", "cost")
    )
    pieces = np.where(np.isnan(labour), parts, labour + np.nan_to_num(parts))
    columns = {"id": stored["id"].to_numpy(np.int64)}
    columns |= {
        name: stored[name].to_numpy()
        for name in (
            "renewed",
            "road_call",
            "quantity",
            "labour_hours",
            "system_inferred",
            "kind_inferred",
        )
    }
    columns |= {
        name: stored[name].to_numpy(np.int8) for name in ("kind", "cause", "repeat_verdict")
    }
    columns |= {
        name: codes(snapshot, f"{name}s", stored[f"{name}_id"])
        for name in ("system", "part", "mechanic")
    }
    return pd.DataFrame(
        columns
        | {
            "order": order,
            "visit": orders["visit"].to_numpy()[order],
            "labour_cost": labour / encoding.MONEY_SCALE,
            "parts_cost": parts / encoding.MONEY_SCALE,
            "cost": np.where(np.isnan(total), pieces, total) / encoding.MONEY_SCALE,
        },
        copy=False,
    )
