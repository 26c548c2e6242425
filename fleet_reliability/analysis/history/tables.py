"""A window's codes and seconds as the named, dated tables of `History`, which describes each."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history.window import Window
from fleet_reliability.records.storage.encoding import to_moments


def vehicles(window: Window) -> pd.DataFrame:
    stored = window.timeline.vehicles
    placed = window.timeline.placements
    last = placed[~(placed["since"] >= window.end)].groupby("vehicle").tail(1)
    spans = window.spans.assign(exposure=window.spans["exit"] - window.spans["entry"])
    by_vehicle = spans.groupby("vehicle")
    selected = stored.index.isin(window.stays["vehicle"])
    retired = stored["retired"] < window.end
    here = selected & window.placed[last.index] & ~retired
    in_hindsight = window.end < window.timeline.recording.end
    chance = here * (window.vehicle_end >= window.end if in_hindsight else stored["chance"])
    unheard_of = stored["last_record"].isna() & (chance < 0.5)
    return pd.DataFrame(
        {
            "id": stored["id"],
            "vehicle": window.timeline.naming.of("vehicle", stored.index),
            "model": window.timeline.naming.models,
            "class": stored["class"].astype("category"),
            "environment": window.timeline.naming.of("environment", last["environment"]),
            "unit": stored["unit"],
            **{name: stored[name] for name in ("year", "purchase_price", "resale_value")},
            "in_service_on": to_moments(stored["in_service"]),
            "observed_from": to_moments(stored["start"]),
            "observed_to": to_moments(window.vehicle_end),
            "last_record": to_moments(stored["last_record"]),
            "likely_left": to_moments(stored["if_gone"]),
            "from_new": stored["from_new"],
            "retired": retired,
            "silent": window.silent,
            "selected": selected,
            "active": here & ~window.silent & ~unheard_of,
            "chance": chance.astype(float),
            "exposure": by_vehicle["exposure"].sum().reindex(stored.index, fill_value=0.0),
            "position": by_vehicle["exit"].last().reindex(stored.index),
        }
    )


def stays(window: Window) -> pd.DataFrame:
    stays = window.stays
    times = {name: to_moments(stays[name]) for name in ("start", "end")}
    return pd.DataFrame(
        window.timeline.naming.whose(stays["vehicle"], stays["environment"]) | times
    )


def spans(window: Window) -> pd.DataFrame:
    spans = window.spans
    return pd.DataFrame(
        window.timeline.naming.whose(spans["vehicle"], spans["environment"])
        | {name: to_moments(spans[name]) for name in ("start", "end")}
        | {
            "entry": spans["entry"],
            "exit": spans["exit"],
            "exposure": spans["exit"] - spans["entry"],
        }
    )


def open_orders(window: Window) -> pd.DataFrame:
    orders = window.timeline.orders.iloc[window.open_orders()]
    return pd.DataFrame(
        {
            "order_id": orders["id"].to_numpy(),
            "vehicle": window.timeline.naming.of("vehicle", orders["vehicle"]),
            "workshop": window.timeline.naming.of("workshop", orders["workshop"].to_numpy()),
            "opened_at": to_moments(orders["opened"]),
            "left_open": orders["left_open"].to_numpy(),
        }
    )


def visits(window: Window) -> pd.DataFrame:
    rows = np.flatnonzero(window.stay >= 0)
    stored = window.timeline.visits
    plain = ("date_only", "is_open", "interpolated", "failure", "unplanned", "cards")
    sums = ("downtime_hours", "labour_hours", "cost")
    return pd.DataFrame(
        at_visits(window, rows)
        | {"closed_at": to_moments(stored["closed"].to_numpy()[rows])}
        | {name: stored[name].to_numpy()[rows] for name in (*plain, *sums)},
        index=pd.Index(rows, name="visit"),
        copy=False,
    )


def cards(window: Window) -> pd.DataFrame:
    rows, stored = window.cards, window.timeline.cards
    column = {name: stored[name].to_numpy() for name in stored}
    visit = column["visit"][rows]
    plain = ("id", "renewed", "quantity", "labour_hours", "labour_cost", "parts_cost", "cost")
    downtime = window.timeline.visits["downtime_hours"].to_numpy()[visit]
    return pd.DataFrame(
        {
            "visit": visit,
            "order_id": window.timeline.orders["id"].to_numpy()[column["order"][rows]],
        }
        | at_visits(window, visit)
        | {
            name: window.timeline.naming.of(name, column[name][rows])
            for name in ("system", "part", "mechanic", "kind", "cause", "repeat_verdict")
        }
        | {name: column[name][rows] for name in plain}
        | {"downtime_hours": downtime * window.timeline.downtime_shares[rows]},
        copy=False,
    )


def downtime(window: Window) -> pd.DataFrame:
    pieces = window.downtime()
    visit, orders = pieces["visit"], window.timeline.orders
    order_id, workshop = (orders[name].to_numpy()[pieces["order"]] for name in ("id", "workshop"))
    environment = window.stays["environment"].to_numpy()[pieces["stay"]]
    return pd.DataFrame(
        {"visit": visit, "order_id": order_id}
        | window.timeline.naming.whose(window.vehicle[visit], environment)
        | {"workshop": window.timeline.naming.of("workshop", workshop)}
        | {name: to_moments(pieces[name]) for name in ("start", "end")}
        | {"hours": (pieces["end"] - pieces["start"]) / 3600}
        | {"unplanned": window.timeline.visits["unplanned"].to_numpy()[visit]},
        copy=False,
    )


def at_visits(window: Window, visit: np.ndarray) -> dict[str, Any]:
    environment = window.stays["environment"].to_numpy()[window.stay[visit]]
    return window.timeline.naming.whose(window.vehicle[visit], environment) | {
        "workshop": window.timeline.naming.of(
            "workshop", window.timeline.visits["workshop"].to_numpy()[visit]
        ),
        "opened_at": to_moments(window.opened[visit]),
        "position": window.position[visit],
        "counted": window.counted[visit],
    }


def some_visits(window: Window, visit: np.ndarray) -> pd.DataFrame:
    columns = {
        "visit": visit,
        "vehicle": window.timeline.naming.of("vehicle", window.vehicle[visit]),
        "opened_at": to_moments(window.opened[visit]),
        "position": window.position[visit],
        "counted": window.counted[visit],
    }
    return pd.DataFrame(columns, copy=False)
