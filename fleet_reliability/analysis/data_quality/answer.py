"""All the checks, each with its effect and its remedy."""

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import implausible
from fleet_reliability.analysis.data_quality import checks, spellings
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result

_LISTED = 5_000
# By table: its title, what it does to the results, and the remedy.
_CHECKS = {
    "odometers": (
        "Odometer rollbacks and jumps",
        "A single slip is set aside and interpolated. A lasting step is bridged at the vehicle's "
        "usual daily use, so the distance across it is an estimate.",
        "Correct the card, remove the reading, or record the meter change.",
    ),
    "duplicates": (
        "Likely duplicates",
        "The failure counts once, but its labour, cost and parts count twice.",
        "Void the extra cards.",
    ),
    "future_dates": (
        "Dates in the future",
        "They are left out until their day comes; an order that closes then counts as open.",
        "Correct the date.",
    ),
    "stale_orders": (
        "Stale open orders",
        "They swell the open orders, and their downtime is unknown. Later visits still count.",
        "Close each on the board with its real date, or mark them all done without one.",
    ),
    "silent_vehicles": (
        "Silent vehicles",
        "They are observed up to their last record only. If they still run without failing, "
        "the fleet is more reliable than it looks.",
        "Retire them, or enter a reading for those that still run.",
    ),
    "cards_without_system": (
        "Repair cards without a system",
        "They count for the whole vehicle only, so systems look more reliable than they are.",
        "Assign systems by keywords in the description.",
    ),
    "columns": (
        "Implausible columns",
        "Labour, its share of downtime, costs and their forecasts take these values as true.",
        "Set them to unknown, or import a better export of the same orders.",
    ),
    "spellings": (
        "Names that look alike",
        "If they are one thing, its history is split in two and its lives come out too long.",
        "Merge them. If they are different, do nothing.",
    ),
}


def analyse(history: History, *, system: str | None = None) -> Result:
    """What is wrong in the records, and what it does to the results."""
    if history.is_empty:
        return Result("Data quality", "There are no records to check.", scope=history.scope)
    doubts = implausible.doubts(history)
    found = {
        "odometers": checks.odometers(history),
        "duplicates": checks.duplicates(history),
        "future_dates": checks.future_dates(history),
        "stale_orders": checks.stale_orders(history),
        "silent_vehicles": checks.silent_vehicles(history),
        "cards_without_system": checks.cards_without_system(history),
        "columns": pd.DataFrame(
            [(each.column, each.finding, len(each.card_ids)) for each in doubts],
            columns=["column", "finding", "cards"],
        ),
        "spellings": spellings.lookalikes(history),
    }
    overview = pd.DataFrame(
        [
            (name, title, len(found[name]), effect, remedy)
            for name, (title, effect, remedy) in _CHECKS.items()
        ],
        columns=["check", "title", "found", "effect", "remedy"],
    )
    cut = [
        f"Table {name} lists the first {_LISTED:,} of {len(rows):,}."
        for name, rows in found.items()
        if len(rows) > _LISTED
    ]
    return Result(
        "Data quality",
        _summary(overview, len(history.cards)),
        {"checks": overview} | {name: rows.head(_LISTED) for name, rows in found.items()},
        cut + (["The checks cover all systems."] if system else []),
        history.scope,
        labels={
            "card_id": "Card",
            "same_as": "Same as card",
            "before": "Reading before",
            "after": "Reading after",
        },
        details={"found": found, "doubts": doubts},
    )


def _summary(overview: pd.DataFrame, cards: int) -> str:
    faults = overview[overview["found"] > 0]
    if faults.empty:
        return f"All {len(overview)} checks of {wording.count(cards, 'card')} found nothing wrong."
    listed = wording.listing(
        [f"{row.title.lower()} ({row.found:,})" for row in faults.itertuples()]
    )
    return f"{len(faults)} of {len(overview)} checks found something: {listed}."
