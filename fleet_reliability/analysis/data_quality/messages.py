"""What the checks say."""

from typing import NamedTuple

from fleet_reliability.analysis.data_quality.results import Check
from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_RECORDS = "There are no records to check."
    ALL_PASSED = "All {checks} checks of {cards:# card|# cards} found nothing wrong."
    SOME_FAILED = "{failed} of {checks} checks found something: {faults}."


class Phrase(Template):
    FAULT = "{title:lower} ({count})"


class Note(Template):
    TABLE_CUT = "Table {check} lists the first {listed} of {count}."
    ALL_SYSTEMS = "The checks cover all systems."


class CheckText(NamedTuple):
    title: str
    effect: str  # on the results
    remedy: str


CHECKS = {
    Check.ODOMETERS: CheckText(
        "Odometer rollbacks and jumps",
        "A single slip is set aside and interpolated. A lasting step is bridged at the vehicle's "
        "usual daily use, so the distance across it is an estimate.",
        "Correct the card, remove the reading, or record the meter change.",
    ),
    Check.DUPLICATES: CheckText(
        "Likely duplicates",
        "The failure counts once, but its labour, cost and parts count twice.",
        "Void the extra cards.",
    ),
    Check.FUTURE_DATES: CheckText(
        "Dates in the future",
        "They are left out until their day comes; an order that closes then counts as open.",
        "Correct the date.",
    ),
    Check.STALE_ORDERS: CheckText(
        "Stale open orders",
        "They swell the open orders, and their downtime is unknown. Later visits still count.",
        "Close each on the board with its real date, or mark them all done without one.",
    ),
    Check.SILENT_VEHICLES: CheckText(
        "Silent vehicles",
        "They have most likely left, and when is estimated from their usual wait between records. "
        "If they still run without failing, the fleet is more reliable than it looks.",
        "Retire them, or enter a reading for those that still run.",
    ),
    Check.CARDS_WITHOUT_SYSTEM: CheckText(
        "Repair cards without a system",
        "They count for the whole vehicle only, so systems look more reliable than they are.",
        "Read their systems from the descriptions, at the top of this page or with `classify`.",
    ),
    Check.COLUMNS: CheckText(
        "Implausible columns",
        "Labour, its share of downtime, costs and their forecasts take these values as true.",
        "Set them to unknown, or import a better export of the same orders.",
    ),
    Check.SPELLINGS: CheckText(
        "Names that look alike",
        "If they are one thing, its history is split in two and its lives come out too long.",
        "Merge them. If they are different, do nothing.",
    ),
    Check.GAPS: CheckText(
        "Gaps in the records",
        "These days have far fewer visits than usual. No record is not no failure, so they are "
        "left out of every answer, with the few visits in them.",
        "Enter the missing cards, or say that the records of these days are complete.",
    ),
}
