"""The few things that a manager should look at."""

import pandas as pd

from fleet_reliability.analysis.history import Caveat, History
from fleet_reliability.analysis.overview.messages import Finding
from fleet_reliability.analysis.overview.rises import rises
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.text.messages import Message, Template, counted

_LATE_DAYS = 7
_LEFT_OUT = (Caveat.GAPS, Caveat.ENDED, Caveat.NOT_BEGUN)
_PAGES: dict[Template, str] = {
    Finding.RISING: "reliability",
    Finding.RISING_FROM_NONE: "reliability",
    Finding.LATE_ORDERS: "work_orders",
}


def late_orders(history: History) -> list[Message]:
    orders = history.open_orders
    waited = (history.end - orders["opened_at"]).dt.days
    if not (late := int((waited >= _LATE_DAYS).sum())):
        return []
    oldest = orders["vehicle"][waited.idxmax()]
    return [Finding.LATE_ORDERS(count=late, vehicle=oldest, days=waited.max(), day=history.as_of)]


def alerts(history: History) -> list[Message]:
    found = [*history.remember(rises), *late_orders(history)]
    vehicles, odometers, cards = history.vehicles, history.coded.odometers, history.coded.cards
    bad = vehicles["selected"].to_numpy()[odometers.vehicle[odometers.outlier | odometers.bridged]]
    unnamed = history.card_rows((cards.system < 0) & (cards.kind == CORRECTIVE))
    faults = [
        Finding.SILENT_VEHICLES(count=(vehicles["silent"] & vehicles["selected"]).sum()),
        Finding.BAD_ODOMETERS(count=bad.sum()),
        Finding.CARDS_WITHOUT_SYSTEM(count=len(unnamed)),
    ]
    return found + [note for note in history.notes if note.code in _LEFT_OUT] + counted(faults)


def as_table(found: list[Message]) -> pd.DataFrame:
    """Each `finding`, the `page` that deals with it, and a rise's `system` and first day."""
    rows = [
        (
            str(each),
            _PAGES.get(each.code, "data_quality"),
            *map(each.values.get, ("system", "since")),
        )
        for each in found
    ]
    table = pd.DataFrame(rows, columns=["finding", "page", "system", "since"])
    return table.assign(since=pd.to_datetime(table["since"]))
