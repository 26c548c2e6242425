"""The free text of chosen cards, which the snapshot leaves in the database."""

from collections.abc import Iterable

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.database import Database


def of_cards(db: Database, card_ids: Iterable[int]) -> pd.DataFrame:
    """By id: the `description`, and the order's `reference`."""
    cards = schema.cards
    with db.read() as connection:
        query = sa.select(cards.c.id, cards.c.description, schema.work_orders.c.reference)
        query = query.join_from(cards, schema.work_orders)
        found = bulk.read_where(connection, query, cards.c.id, card_ids)
    return found.set_index("id")
