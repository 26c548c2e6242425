"""What was written on the cards, and the systems and kinds that are read from it."""

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import INFERABLE, KINDS
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import bulk, packed, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction

_MARKS = [f"{name}_inferred" for name in INFERABLE]
_AT_ONCE = 50_000


def read(db: Database, newest: int | None = None) -> pd.DataFrame:
    """By id, the cards that are not void; or the `newest` with an entered system and without."""
    cards = schema.cards
    query = sa.select(
        *cards.c["id", "batch_id", "description", "failure_mode", "remedy", "kind"],
        *cards.c["system_inferred", "kind_inferred"],
        schema.systems.c.name.label("system"),
        # What was inferred is no evidence.
        sa.case((~cards.c.part_inferred, schema.parts.c.name)).label("part"),
    )
    query = query.outerjoin_from(cards, schema.systems, cards.c.system_id == schema.systems.c.id)
    query = query.outerjoin(schema.parts, cards.c.part_id == schema.parts.c.id).where(
        ~cards.c.voided
    )
    if newest:
        entered = cards.c.system_id.is_not(None) & ~cards.c.system_inferred
        latest = sa.select(cards.c.id).where(~cards.c.voided).order_by(cards.c.id.desc())
        ids = (latest.where(each).limit(newest).subquery().select() for each in (entered, ~entered))
        query = query.where(cards.c.id.in_(sa.union_all(*ids)))
    with db.read() as connection:
        return bulk.read(connection, query).set_index("id").sort_index()


def latest_id(db: Database) -> int:
    with db.read() as connection:
        return int(connection.scalar(sa.func.max(schema.cards.c.id)) or 0)


def store(db: Database, codes: pd.DataFrame, *, confirmed: bool) -> int:
    """Give cards, by id, the `system`, `part` and `kind` that are not empty, as one batch.

    A suggestion fills only what nobody has entered, and is marked. What a person has `confirmed`
    also replaces an inferred system and any kind. Counts the cards that changed.
    """
    if unknown := set(codes["kind"].dropna().unique()) - set(KINDS):
        raise FleetError(f"The kind is one of {', '.join(KINDS)}, not '{unknown.pop()}'.")
    codes = codes.sort_index()
    with db.write(Permission.MANAGE) as transaction:
        what = "Confirmed systems and kinds" if confirmed else "Inferred systems and kinds"
        transaction.open_batch("corrections", what)
        changed = sum(
            _store(transaction, codes.iloc[first : first + _AT_ONCE], confirmed)
            for first in range(0, len(codes), _AT_ONCE)
        )
        transaction.close_batch(0, changed)
        return changed


def _store(transaction: Transaction, codes: pd.DataFrame, confirmed: bool) -> int:
    cards, connection = schema.cards, transaction.connection
    columns = list(cards.c["id", "system_id", "part_id", "kind", *_MARKS])
    among = cards.c.id.between(int(codes.index.min()), int(codes.index.max()))
    old = packed.read(connection, columns, {"kind": KINDS}, among).set_index("id")
    old = old[old.index.isin(codes.index)]
    ids = {name: old[name].where(old[name] > 0) for name in ("system_id", "part_id")}
    old = old.assign(kind=pd.array(KINDS, "str").take(old["kind"].to_numpy()), **ids)
    listed = bulk.read(connection, sa.select(schema.parts.c.id, schema.parts.c.name))
    parts = listed.set_index("id")["name"].reindex(old["part_id"]).set_axis(old.index)
    codes, new = codes.loc[old.index], old.copy()

    moves = codes["system"].notna() & (
        old["system_id"].isna() | (confirmed & old["system_inferred"])
    )
    named = moves & (parts.isna() | old["part_inferred"])
    system_ids = names.resolve(transaction, schema.systems, codes["system"][moves])
    new.loc[moves, "system_id"] = system_ids
    # A part belongs to its system, so one that was entered moves with the card.
    parts = parts.mask(named, codes["part"])
    new.loc[moves, "part_id"] = names.resolve_parts(transaction, system_ids, parts[moves])
    new.loc[moves, "system_inferred"] = not confirmed
    new.loc[named, "part_inferred"] = parts[named].notna()

    kinds = codes["kind"].notna() & (confirmed | old["kind_inferred"])
    new.loc[kinds, "kind"] = codes["kind"][kinds]
    new.loc[kinds, "kind_inferred"] = not confirmed
    touched = [name for name in new if not new[name].equals(old[name])]
    return int(transaction.update_many(cards, old, new[touched]).sum())
