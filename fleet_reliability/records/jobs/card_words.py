"""The short texts of cards that only the analyses of parts need, so the history reads them late."""

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.database import Database

_CARDS = schema.cards.c


def on_lives(db: Database) -> pd.DataFrame:
    """`id`, `position` and `remedy` of the cards with a position, or with a part and no failure."""
    planned = (_CARDS.kind != "corrective") & _CARDS.part_id.is_not(None)
    query = sa.select(*_CARDS["id", "position", "remedy"])
    with db.read() as connection:
        return bulk.read(connection, query.where(_CARDS.position.is_not(None) | planned))


def column(db: Database, name: str) -> pd.Series:
    """`failure_mode` or `remedy` by id, for the cards that have one."""
    query = sa.select(_CARDS.id, _CARDS[name]).where(_CARDS[name].is_not(None))
    with db.read() as connection:
        return bulk.read(connection, query).set_index("id")[name]
