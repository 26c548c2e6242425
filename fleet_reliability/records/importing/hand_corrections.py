"""Keeps what users corrected in imported records, until the file itself changes that cell.

The audit trail tells what the last import gave each corrected cell.
"""

import json
from collections import defaultdict
from typing import Any

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.fields import INFERABLE
from fleet_reliability.records.importing import matching
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.transaction import Transaction

# By column, then by the record's id.
Imported = dict[str, dict[int, Any]]
# Cells that are only right together, so that a change to either takes both from the file.
_TOGETHER = (
    ("opened_at", "opened_at_date_only"),
    ("closed_at", "closed_at_date_only"),
    ("system_id", "part_id"),
)


def imported_values(transaction: Transaction, table: sa.Table) -> Imported:
    """What imports last gave the cells of this table that were changed by hand since."""
    audit, batches = schema.audit, schema.batches
    changes = (
        sa.select(*audit.c["entity_id", "action", "old_values"])
        .join_from(audit, table, table.c.id == audit.c.entity_id)
        .outerjoin(batches, batches.c.id == audit.c.batch_id)
        .where(audit.c.entity == table.name, audit.c.old_values.is_not(None))
        .where(table.c.batch_id.is_not(None), batches.c.undone_at.is_(None))
    )
    by_hand = changes.where(audit.c.action != "import").with_only_columns(audit.c.entity_id)
    query = changes.where(audit.c.entity_id.in_(by_hand.correlate(None))).order_by(audit.c.id)
    found: Imported = defaultdict(dict)
    for row_id, action, old in transaction.connection.execute(query):
        for name, value in json.loads(old).items():
            if action == "import":
                found[name].pop(row_id, None)
            else:
                found[name].setdefault(row_id, value)
    return found


def as_imported(stored: pd.DataFrame, imported: Imported, ids: pd.Series | None = None) -> Any:
    """The records without their corrections. `ids` are the records' ids, if the index is not."""
    ids = stored.index.to_series() if ids is None else ids
    earlier = {}
    for name, values in imported.items():
        if name in stored and (corrected := ids.isin(values)).any():
            column = stored[name].astype(object)
            column[corrected] = [values[each] for each in ids[corrected]]
            whole = stored[name].dtype.kind == "i" and column.isna().any()
            earlier[name] = column.astype(float if whole else stored[name].dtype)
    return stored.assign(**earlier)


def not_inferred(imported: Imported, cards: pd.DataFrame) -> Imported:
    """Without the cells that were only inferred: any value in a file outweighs those."""
    found = dict(imported)
    for name in INFERABLE:
        mark = f"{name}_inferred"
        inferred = set(cards.index[cards[mark].astype(bool)]) if found else set()
        for column in {name, f"{name}_id", mark} & set(found):
            found[column] = {key: old for key, old in found[column].items() if key not in inferred}
    return found


def kept(rows: pd.DataFrame, stored: pd.DataFrame, imported: Imported) -> tuple[pd.DataFrame, int]:
    """A file's rows, by id, with the stored correction in each cell that the file left as it was.

    Also counts the records in which that made a difference.
    """
    names = [name for name, ids in imported.items() if name in rows and rows.index.isin(ids).any()]
    if not names:
        return rows, 0
    for group in _TOGETHER:
        if set(group) & set(names):
            names += [name for name in group if name in rows and name not in names]
    now = stored.loc[rows.index, names]
    before = as_imported(now, imported)
    as_before = _equal(matching.filled(rows[names], before), before)
    for group in _TOGETHER:
        if set(group) <= set(names):
            as_before.loc[~as_before[list(group)].all(axis=1), list(group)] = False
    stays = as_before & ~_equal(before, now)
    changed = {name: rows[name].mask(stays[name], now[name]) for name in names}
    return rows.assign(**changed), int((stays & rows[names].notna()).any(axis=1).sum())


def _equal(left: pd.DataFrame, right: pd.DataFrame) -> pd.DataFrame:
    return (left == right).fillna(False).astype(bool) | (left.isna() & right.isna())
