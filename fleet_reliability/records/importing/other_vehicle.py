"""Work orders that a later export lists under another vehicle, and otherwise as they were."""

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.importing import candidates, source_hashes
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction


def find(
    transaction: Transaction,
    frame: pd.DataFrame,
    rows: pd.DataFrame,
    outlined: pd.DataFrame,
    same: pd.Series,
) -> pd.DataFrame:
    """For each row of such an order: the `id`, `order_id`, `vehicle_id` and hash of its card.

    One number may serve a campaign on many vehicles, with a file for each. So the file must repeat
    most of the import that brought the order, and no longer list the number under the old vehicle.
    """
    if not 0 < len(same) < len(rows):
        return pd.DataFrame()
    listed = rows["reference"].str.lower()
    new = listed.drop(same.index).dropna()
    if new.empty:
        return pd.DataFrame()
    gone = _gone(transaction, rows, outlined, same)
    gone = gone[gone["number"].isin(new)]
    # A number that two vehicles have, in the file or in the records, says nothing.
    listed = listed[listed.isin(gone["number"])]
    alone = rows["vehicle_id"][listed.index].groupby(listed).transform("nunique") == 1
    stored = outlined["reference"].str.lower().drop(gone["id"], errors="ignore")
    listed = listed[alone & ~listed.isin(stored)]
    gone = gone[gone.groupby("number")["order_id"].transform("nunique") == 1]
    old = listed.map(gone.groupby("number")["vehicle_id"].first()).dropna()
    old = old[old != rows["vehicle_id"][old.index]]
    if old.empty:
        return pd.DataFrame()
    gone = gone.set_index("id")
    cards, _ = source_hashes.recognise(
        source_hashes.of(frame.loc[old.index], old), gone["source_hash"]
    )
    found = gone.loc[cards].reset_index(names="id").set_axis(cards.index)
    # All of an order or none of it.
    paired = found["number"].map(found["number"].value_counts())
    whole = (paired == found["number"].map(gone["number"].value_counts())) & (
        paired == found["number"].map(listed.value_counts())
    )
    return found[whole]


def move(transaction: Transaction, found: pd.DataFrame, rows: pd.DataFrame) -> None:
    for table, key, column in (
        (schema.work_orders, "order_id", "vehicle_id"),
        (schema.cards, "id", "source_hash"),
    ):
        once = found.drop_duplicates(key)
        old, new = (side.loc[once.index, [column]].set_axis(once[key]) for side in (once, rows))
        transaction.update_many(table, old, new, "import")


def _gone(
    transaction: Transaction, rows: pd.DataFrame, outlined: pd.DataFrame, same: pd.Series
) -> pd.DataFrame:
    """The cards that the file lacks, of the imports that it mostly repeats."""
    orders, batch = schema.work_orders, schema.cards.c.batch_id
    query = sa.select(orders.c.vehicle_id).join_from(schema.cards, orders).distinct()
    repeated = outlined["batch_id"][same].dropna().unique()
    every = bulk.read_where(transaction.connection, query, batch, repeated)["vehicle_id"]
    # A mistyped vehicle is not in the mended file at all.
    unlisted = every[~every.isin(rows["vehicle_id"])].to_numpy()
    others = candidates.outline(transaction, unlisted)
    cards = pd.concat([outlined, candidates.with_orders(transaction, others, unlisted)])
    is_same = pd.Series(cards.index.isin(same), cards.index)
    gone = cards[~is_same & (is_same.groupby(cards["batch_id"]).transform("mean") >= 0.5)]
    return gone.assign(number=gone["reference"].str.lower()).reset_index()
