"""Knowing a row that was imported before, though its card was corrected or fields were added since.

A card keeps the hash of its row. Stored hashes depend on the order of `FIELDS["cards"]`, so new
fields go at its end, and each changes the hash only of the rows that fill it.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.fields import FIELDS, Stored
from fleet_reliability.records.importing import matching
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction

_FIRST_RELEASED = 26  # the fields of format fleet_0001, which every hash covers


def of(frame: pd.DataFrame, vehicle_ids: pd.Series) -> dict[str, pd.Series]:
    """Each row's hash as every release has made it, by the last field that the release had."""
    _vehicle, *names = (field.name for field in FIELDS["cards"])
    first, later = names[: _FIRST_RELEASED - 1], names[_FIRST_RELEASED - 1 :]
    hashes = pd.Series(matching.hashes(frame[first].assign(vehicle=vehicle_ids)), frame.index)
    found = {first[-1]: hashes}
    for name in later:
        if (filled := frame[name].notna()).any():
            mixed = matching.hashes(frame[[name]].assign(field=name, so_far=hashes.astype("str")))
            found[name] = hashes = pd.Series(np.where(filled, mixed, hashes), frame.index)
    return found


def recognise(
    hashes: dict[str, pd.Series], stored: pd.Series
) -> tuple[pd.Series, dict[str, pd.Series]]:
    """The card id of each row that is as it was, and by release those read with fewer fields."""
    *earlier, newest = hashes
    same, outgrown = matching.pair(hashes[newest], stored), {}
    for last in reversed(earlier):
        outgrown[last] = matching.pair(hashes[last].drop(same.index), stored.drop(same))
        same = pd.concat([same, outgrown[last]])
    return same, outgrown


def fill_in(transaction: Transaction, rows: pd.DataFrame, outgrown: dict[str, pd.Series]) -> int:
    """Give those cards the fields that their import could not read. Counts the cards changed."""
    changed, names = 0, [field.name for field in FIELDS["cards"]]
    for last, cards in outgrown.items():
        if cards.empty:
            continue
        added = FIELDS["cards"][names.index(last) + 1 :]
        of_card, of_order = (
            [column for field in added if field.stored is where for column in field.columns]
            for where in (Stored.ON_RECORD, Stored.ON_ORDER)
        )
        new = rows.loc[cards.index].set_axis(cards)
        stored = _by_id(transaction, schema.cards, cards)
        matching.overlay(transaction, schema.cards, stored, new[[*of_card, "source_hash"]])
        if of_order:
            orders = new[of_order].groupby(stored["work_order_id"]).first()
            old = _by_id(transaction, schema.work_orders, orders.index)
            matching.overlay(transaction, schema.work_orders, old, orders)
        changed += len(cards)
    return changed


def _by_id(transaction: Transaction, table: sa.Table, ids: Iterable[int]) -> pd.DataFrame:
    return bulk.read_where(transaction.connection, table.select(), table.c.id, ids).set_index("id")
