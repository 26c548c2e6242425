"""The stored cards that a file's rows could be. Only those are read whole."""

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.importing import matching
from fleet_reliability.records.jobs.card_rows import CARD_COLUMNS, ORDER_COLUMNS
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction

_CARDS, _ORDERS = schema.cards, schema.work_orders


def outline(transaction: Transaction, vehicle_ids: np.ndarray) -> pd.DataFrame:
    """What each card of these vehicles can be recognised by, indexed by id."""
    query = sa.select(
        *_CARDS.c["id", "source_hash"],
        _ORDERS.c.id.label("order_id"),
        *_ORDERS.c["vehicle_id", "reference", "opened_at"],
    ).join_from(_ORDERS, _CARDS)
    found = bulk.read_where(transaction.connection, query, _ORDERS.c.vehicle_id, vehicle_ids)
    return found.set_index("id").sort_index()


def for_rows(
    transaction: Transaction, rows: pd.DataFrame, outlined: pd.DataFrame, same: pd.Series
) -> pd.DataFrame:
    """All cards of the orders that share a number, an opening or a `same` card with the rows."""
    near = outlined.index.isin(same[same.index.isin(rows.index)])
    if len(outlined) and len(rows):
        for key in ("reference", "opened_at"):
            ours, theirs = (_keys(side, key) for side in (rows, outlined))
            near |= (theirs.isin(ours) & outlined[key].notna()).to_numpy()
    return _cards_of(transaction, outlined["order_id"][near])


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
    sources = bulk.read(transaction.connection, sa.select(*schema.batches.c["id", "source"]))
    source = sources.set_index("id")["source"]
    found["same_source"] = found["batch_id"].isin(
        source.index[source == source.get(transaction.batch_id)]
    )
    return found.set_index("id").sort_index()
