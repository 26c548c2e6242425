"""A work order on one sheet of paper."""

from pathlib import Path

import jinja2
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.fleet.settings import Settings
from fleet_reliability.records.storage import encoding
from fleet_reliability.text import formats
from fleet_reliability.ui.cards import words

_EMPTY_ROWS = 4  # for the jobs that turn up while the order is open


def html(
    order: pd.Series, cards: pd.DataFrame, history: list[tuple[str, int]], chosen: Settings
) -> str:
    cards = cards[~cards["voided"]]
    costs = cards["cost"].fillna(cards[["labour_cost", "parts_cost"]].sum(axis=1, min_count=1))
    facts = {
        "Vehicle": words.joined(order["vehicle"], order["registration"], order["model"]),
        "Odometer": words.joined(
            words.typed(order["odometer"]), order["odometer_doubtful"] and "doubtful"
        ),
        "Came in": words.moment(order["opened_at"], order["opened_at_date_only"]),
        "Back in service": words.moment(order["closed_at"], order["closed_at_date_only"]),
        "Status": words.plain(order["status"]),
        "Priority": words.plain(words.known(order["priority"]) or "normal"),
        "Workshop": words.joined(order["workshop"]),
        "Bay": words.joined(order["bay"]),
        "Mechanic": words.joined(order["mechanic"]),
    }
    jobs = [
        {
            "what": words.joined(card.system, words.KINDS[card.kind]),
            "description": words.joined(card.description, card.failure_mode, card.remedy),
            "part": words.joined(card.part),
            "quantity": words.typed(card.quantity),
            "hours": words.typed_hours(card.labour_hours),
            "cost": _money(cost),
        }
        for card, cost in zip(each_row(cards), costs, strict=True)
    ]
    source = Path(__file__).with_name("sheet.html").read_text(encoding="utf-8")
    return jinja2.Template(source, autoescape=True).render(
        reference=order["work_order"],
        facts=facts,
        jobs=jobs,
        empty_rows=_EMPTY_ROWS * (order["status"] in OPEN_STATUSES),
        hours=words.typed_hours(cards["labour_hours"].sum(min_count=1)),
        cost=_money(costs.sum(min_count=1)),
        history=[
            (words.moment(encoding.moment_of(since)), words.plain(status))
            for status, since in history
        ],
        settings=chosen,
    )


def _money(amount: float) -> str:
    return "" if pd.isna(amount) else f"{formats.fixed(amount, 2)}"
