"""The stored cards that a file's rows could be. Only those are read whole."""

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.importing import hand_corrections, matching
from fleet_reliability.records.jobs.card_rows import CARD_COLUMNS, ORDER_COLUMNS
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.records.storage.transaction import Transaction

_CARDS, _ORDERS = schema.cards, schema.work_orders
_MARKS = ("same_source", "listed_again", "dropped", "covered")


def outline(transaction: Transaction, vehicle_ids: np.ndarray) -> pd.DataFrame:
    """What the cards of these vehicles are known by while their rows stay the same, by id."""
    query = sa.select(
        *_CARDS.c["id", "source_hash", "batch_id"], _ORDERS.c.id.label("order_id")
    ).join_from(_ORDERS, _CARDS)
    found = bulk.read_where(transaction.connection, query, _ORDERS.c.vehicle_id, vehicle_ids)
    return found.set_index("id").sort_index()


def with_orders(
    transaction: Transaction, outlined: pd.DataFrame, vehicle_ids: np.ndarray
) -> pd.DataFrame:
    """The outline with each card's vehicle, number and opening, which only a changed row needs."""
    query = sa.select(*_ORDERS.c["id", "vehicle_id", "reference", "opened_at"])
    found = bulk.read_where(transaction.connection, query, _ORDERS.c.vehicle_id, vehicle_ids)
    return outlined.join(found.set_index("id"), on="order_id")


def marked(
    transaction: Transaction,
    rows: pd.DataFrame,
    outlined: pd.DataFrame,
    same: pd.Series,
    of_orders: hand_corrections.Imported,
) -> pd.DataFrame:
    """The outline, with what the whole file says about the import that brought each card.

    - `same_source`: that import had this file's name.
    - `listed_again`: the file has a row on the day of nearly every card of that import.
    - `dropped`: the file repeats most of that import unchanged, but not this card.
    - `covered`: the file has unchanged rows from both before and after the card.
    - `moved`: its vehicle or opening was corrected by hand, so the file may give either.
    """
    sources = bulk.read(transaction.connection, sa.select(*schema.batches.c["id", "source"]))
    source, batch = sources.set_index("id")["source"], outlined["batch_id"]
    same_source = batch.isin(source.index[source == source.get(transaction.batch_id)])
    is_same = pd.Series(outlined.index.isin(same), outlined.index)
    imported = hand_corrections.as_imported(outlined, of_orders, outlined["order_id"])
    ours, theirs = (_keys(_by_day(side), "opened_at") for side in (rows, imported))
    when = ["vehicle_id", "opened_at"]
    several = batch.groupby(batch).transform("size") > 1
    opened = outlined["opened_at"]
    return outlined.assign(
        same_source=same_source,
        listed_again=(theirs.isin(ours).groupby(batch).transform("mean") >= 0.9)
        & (several | same_source),
        dropped=~is_same & (is_same.groupby(batch).transform("mean") >= 0.5),
        covered=opened.between(opened[is_same].min(), opened[is_same].max(), "neither"),
        moved=(imported[when] != outlined[when]).any(axis=1),
    )


def for_rows(
    transaction: Transaction, rows: pd.DataFrame, outlined: pd.DataFrame, same: pd.Series
) -> pd.DataFrame:
    """All cards of the orders that share a number, a day or a `same` card with the rows, or that
    have a `dropped` or `moved` card. The cards carry the marks of their outline."""
    near = outlined.index.isin(same[same.index.isin(rows.index)])
    if len(outlined) and len(rows):
        for key in ("reference", "opened_at"):
            ours, theirs = (_keys(_by_day(side), key) for side in (rows, outlined))
            near |= (theirs.isin(ours) & outlined[key].notna()).to_numpy()
        dropped = outlined["dropped"] & outlined["vehicle_id"].isin(rows["vehicle_id"])
        near |= (dropped | outlined["moved"]).to_numpy()
    found = _cards_of(transaction, outlined["order_id"][near])
    return found.join(outlined.filter(_MARKS))


def _by_day(cards: pd.DataFrame) -> pd.DataFrame:
    return cards[["vehicle_id", "reference"]].assign(opened_at=cards["opened_at"] // encoding.DAY)


def _keys(cards: pd.DataFrame, key: str) -> pd.Series:
    values = cards[key].str.lower() if key == "reference" else cards[key]
    return pd.Series(matching.hashes(cards[["vehicle_id"]].assign(key=values)), cards.index)


def _cards_of(transaction: Transaction, order_ids: pd.Series) -> pd.DataFrame:
    query = sa.select(
        *_CARDS.c["id", "source_hash", "batch_id", *CARD_COLUMNS],
        _ORDERS.c.id.label("order_id"),
        *_ORDERS.c[*ORDER_COLUMNS],
    ).join_from(_ORDERS, _CARDS)
    found = bulk.read_where(transaction.connection, query, _ORDERS.c.id, order_ids)
    return found.set_index("id").sort_index()
