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
    if gone.empty:
        return pd.DataFrame()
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
    cards = pd.concat(
        [outlined, *_of_other_vehicles(transaction, rows, outlined["batch_id"][same])]
    )
    is_same = pd.Series(cards.index.isin(same), cards.index)
    gone = cards[~is_same & (is_same.groupby(cards["batch_id"]).transform("mean") >= 0.5)]
    return gone.assign(number=gone["reference"].str.lower()).reset_index()


def _of_other_vehicles(
    transaction: Transaction, rows: pd.DataFrame, batches: pd.Series
) -> list[pd.DataFrame]:
    """The cards of vehicles that those imports had and the file lacks, such as a mistyped one."""
    orders, connection = schema.work_orders, transaction.connection
    every = bulk.read(connection, sa.select(schema.vehicles.c.id))["id"]
    query = sa.select(orders.c.vehicle_id).join_from(orders, schema.cards).distinct()
    query = query.where(
        schema.cards.c.batch_id.in_([int(id_) for id_ in batches.dropna().unique()])
    )
    unlisted = every[~every.isin(rows["vehicle_id"])]
    ids = bulk.read_where(connection, query, orders.c.vehicle_id, unlisted)["vehicle_id"].to_numpy()
    if not len(ids):
        return []
    return [candidates.with_orders(transaction, candidates.outline(transaction, ids), ids)]
