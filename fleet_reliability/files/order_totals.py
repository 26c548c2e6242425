"""Hours and costs of a whole order that an export repeats on each of the order's lines."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fleet_reliability.records.importing.notes import Assumed, Doubt
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.text.messages import Message

_AMOUNTS = ("labour_hours", "labour_cost", "parts_cost", "cost")
# The habit of an export shows in its first rows, which spares a long file a slow search.
_ROWS_JUDGED = 20_000
_LINES_BEYOND_CHANCE = 4


def count_once(
    cards: pd.DataFrame, columns: Mapping[str, str], stated: str | None, numbers: RowNumbers
) -> tuple[pd.DataFrame, list[Message]]:
    """Share each order's total among its lines where that is plain or `stated`, else warn."""
    notes: list[Message] = []
    if stated == "line" or not {"vehicle", "opened_at"} <= set(cards):
        return cards, notes
    numbered = "work_order" in cards and cards["work_order"].notna().any()
    visit = ["vehicle", "work_order" if numbered else "opened_at"]
    # An order has one downtime however many lines give it. Rows without a number are orders each.
    for name in (*_AMOUNTS, *(() if numbered else ("downtime_hours",))):
        if name not in cards or name not in columns:
            continue
        first = _visits(cards.head(_ROWS_JUDGED), visit, name)
        telling = first[~first["twins"]]
        if not stated and (telling.empty or telling["repeated"].mean() < 0.7):
            continue
        lines = _visits(cards, visit, name) if len(cards) > _ROWS_JUDGED else first
        repeated = lines[lines["repeated"]]
        if repeated.empty:
            continue
        count, row = repeated["visit"].nunique(), numbers.name(repeated.index[0])
        plain = (
            numbered
            # Under its own name, as in an export of ours, the field holds each job's amount.
            and columns[name] != name
            and lines["repeated"].all()
            and len(telling) - telling["visit"].nunique() >= _LINES_BEYOND_CHANCE
            # One figure throughout is a flat rate.
            and cards[name][repeated.index].nunique() > 1
        )
        if stated or plain:
            cards = cards.assign(**{name: _shared(cards[name], repeated["visit"])})
            option = "" if stated else "--totals line"
            notes.append(Assumed.ORDER_TOTALS(field=name, count=count, row=row, option=option))
        else:
            option = "--totals order"
            notes.append(Doubt.REPEATED_AMOUNTS(field=name, count=count, row=row, option=option))
    return cards, notes


def _visits(cards: pd.DataFrame, visit: list[str], name: str) -> pd.DataFrame:
    """The lines of visits that have an amount on several, and whether it is the same on all.

    `twins` are lines alike in everything, such as two tyres, whose equal amounts prove nothing.
    """
    lines = cards[(cards[name].abs() > 0) & cards[visit[1]].notna()]
    lines = lines[lines.duplicated(visit, keep=False)]
    number = lines.groupby(visit, sort=False).ngroup()
    repeated = lines[name].groupby(number).transform("nunique") == 1
    whole = pd.util.hash_pandas_object(lines[repeated], index=False)
    twins = whole.groupby(number[repeated]).transform("nunique") == 1
    return pd.DataFrame(
        {
            "visit": number,
            "repeated": repeated,
            "twins": twins.reindex(lines.index, fill_value=False),
        }
    )


def _shared(amounts: pd.Series, visit: pd.Series) -> pd.Series:
    """Equal shares in hundredths, with what rounding leaves over on each visit's first line."""
    totals, lines = amounts[visit.index], visit.groupby(visit).transform("size")
    shares = np.trunc(np.round(totals * 100 / lines, 6)) / 100
    shares = shares.where(visit.duplicated(), np.round(totals - shares * (lines - 1), 6))
    return shares.reindex(amounts.index).fillna(amounts)
