"""A work order on one sheet of paper."""

from pathlib import Path

import jinja2
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.records.fields import OPEN_STATUSES
from fleet_reliability.records.fleet.settings import Settings
from fleet_reliability.records.storage import encoding
from fleet_reliability.text import formats, language
from fleet_reliability.text.messages import tr
from fleet_reliability.ui.cards import words

_EMPTY_ROWS = 4  # for the jobs that turn up while the order is open


def html(
    order: pd.Series, cards: pd.DataFrame, history: list[tuple[str, int]], chosen: Settings
) -> str:
    cards = cards[~cards["voided"]]
    costs = cards["cost"].fillna(cards[["labour_cost", "parts_cost"]].sum(axis=1, min_count=1))
    facts = {
        tr("Vehicle"): words.joined(order["vehicle"], order["registration"], order["model"]),
        tr("Odometer"): words.joined(
            pd.notna(order["odometer"]) and formats.exact(order["odometer"]),
            order["odometer_doubtful"] and tr("doubtful"),
        ),
        tr("Came in"): words.moment(order["opened_at"], order["opened_at_date_only"]),
        tr("Back in service"): words.moment(order["closed_at"], order["closed_at_date_only"]),
        tr("Status"): words.plain(order["status"]),
        tr("Priority"): words.plain(words.known(order["priority"]) or "normal"),
        tr("Workshop"): words.joined(order["workshop"]),
        tr("Bay"): words.joined(order["bay"]),
        tr("Mechanic"): words.joined(order["mechanic"]),
    }
    jobs = [
        {
            "what": words.joined(
                words.named(card.system),
                words.kinds()[card.kind],
                words.known(card.road_call) and tr("Broke down on the road"),
            ),
            "description": words.joined(card.description, card.failure_mode, card.remedy),
            "part": words.joined(words.named(card.part), card.position),
            "quantity": words.typed(card.quantity),
            "hours": words.typed_hours(card.labour_hours),
            "cost": words.money(cost),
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
        cost=words.money(costs.sum(min_count=1)),
        history=[
            (words.moment(encoding.moment_of(since)), words.plain(status))
            for status, since in history
        ],
        settings=chosen,
        tr=tr,
        language=language.current(),
    )
