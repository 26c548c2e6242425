"""Which stored card, if any, each row of a file is."""

import numpy as np
import pandas as pd

from fleet_reliability.records.fields import KEPT_TEXT, OPEN_STATUSES
from fleet_reliability.records.importing import as_written, matching
from fleet_reliability.records.jobs.card_rows import CARD_DEFAULTS
from fleet_reliability.records.storage import encoding
from fleet_reliability.text.spelling import PLACEHOLDER

# Some workshops restart their numbering every year.
SAME_ORDER_DAYS = 180

_WHEN = ["vehicle_id", "opened_at"]
_WHAT = ["system_id", "part_id"]
_AMOUNTS = ["cost", "parts_cost", "labour_cost", "labour_hours"]
_DETAILS = [*_WHAT, "description", "odometer", *_AMOUNTS]
# Which stored cards may match; what must be equal; what must merely not contradict.
_Likeness = tuple[pd.Series, list[str], list[str]]


def recognise(
    rows: pd.DataFrame,
    imported: pd.DataFrame,
    stored: pd.DataFrame,
    same: pd.Series,
    several_rows: bool,
) -> tuple[pd.Series, pd.Series]:
    """The card ids of the changed rows, and every row's order id.

    `same` has the card ids of the file's unchanged rows, which need not all be among `rows`.
    A row may be like its card as it was `imported`, or as it is `stored` after a correction.
    """
    changed, order_ids = _recognise(rows, imported, same, several_rows)
    if stored.equals(imported):
        return changed, order_ids
    more, their_orders = _recognise(rows, stored, pd.concat([same, changed]), several_rows)
    return pd.concat([changed, more]), order_ids.fillna(their_orders)


def _recognise(
    rows: pd.DataFrame, stored: pd.DataFrame, same: pd.Series, several_rows: bool
) -> tuple[pd.Series, pd.Series]:
    nothing = pd.Series(dtype=int, index=rows.index[:0])
    if stored.empty:
        return nothing, pd.Series(np.nan, rows.index)
    unchanged = same[same.index.isin(rows.index)]
    left, right = (_comparable(side) for side in (rows.drop(unchanged.index), stored))
    left["order_id"] = _orders_by_reference(left, right)
    listed = pd.concat([left["order_id"], right["order_id"][same]]).value_counts()
    right["all_listed"] = right["order_id"].map(listed) == right["order_id"].map(
        right["order_id"].value_counts()
    )
    right = right.drop(same)
    changed = pd.concat([nothing, *_in_known_orders(left.dropna(subset="order_id"), right)])
    loose = left[left["order_id"].isna()]
    changed = pd.concat([changed, *_by_opening(loose, right.drop(changed), several_rows)])
    for search in (_by_notes, _read_anew, _mended):
        loose = loose.drop(changed.index, errors="ignore")
        changed = pd.concat([changed, *search(loose, right.drop(changed))])
    paired = pd.concat([unchanged, changed])
    order_ids = left["order_id"].reindex(rows.index)
    order_ids.loc[paired.index] = stored["order_id"][paired].to_numpy(float)
    return changed, order_ids


def _comparable(cards: pd.DataFrame) -> pd.DataFrame:
    """Cards without what depends on how their file was read: kept text and placeholders."""
    description = cards["description"].str.replace(KEPT_TEXT, "", regex=True)
    return cards.assign(
        reference=cards["reference"].str.lower(),
        description=description.mask(description.str.fullmatch(f"(?i)|{PLACEHOLDER}")),
        day=cards["opened_at"] // encoding.DAY,
    ).fillna(CARD_DEFAULTS)


def _orders_by_reference(rows: pd.DataFrame, stored: pd.DataFrame) -> pd.Series:
    key = ["vehicle_id", "reference"]
    ours, theirs = (
        pd.DataFrame(
            {"key": matching.hashes(side[key]), "opened_at": side["opened_at"].astype(float)}
        ).sort_values("opened_at")
        for side in (rows.dropna(subset="reference"), stored.dropna(subset="reference"))
    )
    found = pd.merge_asof(
        ours,
        theirs.assign(order_id=stored["order_id"][theirs.index].astype(float)),
        on="opened_at",
        by="key",
        direction="nearest",
        tolerance=SAME_ORDER_DAYS * encoding.DAY,
    )
    return found["order_id"].set_axis(ours.index).reindex(rows.index)


def _in_known_orders(left: pd.DataFrame, right: pd.DataFrame) -> list[pd.Series]:
    """Pair rows with their order's cards. Another system means another job, unless more agrees."""
    right = right[right["order_id"].isin(left["order_id"])]
    every, all_listed = right["kind"].notna(), right["all_listed"]
    likenesses: list[_Likeness] = [
        (every, [*_WHAT, "kind", "description"], []),
        (every, _WHAT, []),
        (every, ["system_id"], []),
        (right["description"].notna(), ["description"], []),
        (all_listed, [], ["system_id"]),
        (all_listed & (right["cost"] > 0), ["cost"], ["labour_hours"]),
        (all_listed & (right["labour_hours"] > 0), ["labour_hours"], ["cost"]),
    ]
    return _pair_in_turn(left, right, ["order_id"], likenesses)


def _by_opening(left: pd.DataFrame, right: pd.DataFrame, several_rows: bool) -> list[pd.Series]:
    """Pair rows that have no order number, by vehicle, opening and what was done."""
    ours, theirs = matching.hashes(left[_WHEN]), matching.hashes(right[_WHEN])
    left, right = left[np.isin(ours, theirs)], right[np.isin(theirs, ours)]
    what = ["reference", *_WHAT]
    likenesses: list[_Likeness] = [
        (right["kind"].notna(), [*_WHAT, "kind", "odometer", "description"], ["reference"]),
        (right["description"].notna(), ["description"], what),
        (~right["opened_at_date_only"], [*_WHAT, "kind"], ["reference", "description"]),
        (right["status"].isin(OPEN_STATUSES), ["kind"], what),
        # The same job at another odometer. The system alone may be a return on the same day.
        (
            right[_AMOUNTS].notna().any(axis=1),
            [*_WHAT, "kind", *_AMOUNTS],
            ["reference", "description"],
        ),
        # The same file again, with more or fewer of its columns mapped.
        (right["same_source"] & several_rows, [], [*what, "odometer", "description", "cost"]),
    ]
    return _pair_in_turn(left, right, _WHEN, likenesses)


def _by_notes(left: pd.DataFrame, right: pd.DataFrame) -> list[pd.Series]:
    """Pair the rows whose cards took their description from the file's column of notes."""
    if as_written.NOTES not in left:
        return []
    likenesses: list[_Likeness] = [
        (right["kind"].notna(), [*_DETAILS, "kind"], ["reference"]),
        (right["description"].notna(), ["description"], ["reference", *_WHAT]),
    ]
    return _pair_in_turn(left.assign(description=left[as_written.NOTES]), right, _WHEN, likenesses)


def _read_anew(left: pd.DataFrame, right: pd.DataFrame) -> list[pd.Series]:
    """Pair the rows of an earlier file that is now read more fully, as with the time of day."""
    lacking = [name for name in _DETAILS if left[name].isna().all()]
    # A file without something that the cards have is another list of the same visits.
    right = right[right["listed_again"] & right[lacking].isna().all(axis=1)]
    agreeing = ["reference", *_WHAT, "description", "odometer", "cost"]
    every = right["listed_again"]
    timed = _pair_in_turn(left, right, _WHEN, [(every, [], agreeing)])
    for found in timed:
        left, right = left.drop(found.index), right.drop(found)
    untimed = [(right["opened_at_date_only"], list[str](), agreeing)]
    return timed + _pair_in_turn(left, right, ["vehicle_id", "day"], untimed)


def _mended(left: pd.DataFrame, right: pd.DataFrame) -> list[pd.Series]:
    """Pair the cards that a later export no longer has with its rows that differ in one cell."""
    right = right[right["dropped"]]
    every, details = right["dropped"], [*_DETAILS, "kind"]
    likenesses: list[_Likeness] = [
        (every, ["day", *details], ["reference"]),
        # A part belongs to its system, so it changes with it.
        *(
            (every, ["opened_at", *(each for each in details if each not in cell)], ["reference"])
            for cell in (["odometer"], ["description"], ["kind"], ["part_id"], _WHAT)
        ),
        # Another date: the odometer says that it is the same visit, or else the words and the
        # price do, unless the card has merely left the period of the export.
        (right["odometer"].notna(), details, ["reference"]),
        (right["covered"] & right["description"].notna() & (right["cost"] > 0), details, []),
    ]
    return _pair_in_turn(left, right, ["vehicle_id"], likenesses)


def _pair_in_turn(
    left: pd.DataFrame, right: pd.DataFrame, key: list[str], likenesses: list[_Likeness]
) -> list[pd.Series]:
    pairs = []
    for eligible, equal, agreeing in likenesses:
        if left.empty or right.empty:
            break
        found = matching.pair_loosely(left, right[eligible[right.index]], key + equal, agreeing)
        left, right = left.drop(found.index), right.drop(found)
        pairs.append(found)
    return pairs
