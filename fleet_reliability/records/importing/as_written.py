"""Cells that the reader has improved on, and that an earlier import may have stored as written.

The reader puts such a column beside its field, as `<field>_as_written`.
"""

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.fleet import names
from fleet_reliability.records.importing.notes import Stored
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import Message, counted

SUFFIX = "_as_written"
# A column of notes, which stands in for the description wherever a file has no better one.
NOTES = f"description{SUFFIX}"


def of(frame: pd.DataFrame) -> dict[str, pd.Series]:
    return {name: frame[name] for name in frame.columns if name.endswith(SUFFIX)}


def keep_stored(
    transaction: Transaction, frame: pd.DataFrame
) -> tuple[pd.DataFrame, list[Message]]:
    """A vehicle or order that is stored as 101.0 keeps that name, so that it is not doubled."""
    notes = []
    for name, stored in (("vehicle", _vehicles), ("work_order", _orders)):
        if (written := frame.get(f"{name}{SUFFIX}")) is None:
            continue
        kept = stored(transaction, written) & (written != frame[name])
        frame = frame.drop(columns=f"{name}{SUFFIX}").assign(
            **{name: frame[name].mask(kept, written)}
        )
        notes.append(Stored.NAMES_KEPT(field=name, count=written[kept].nunique()))
    return frame, counted(notes)


def _vehicles(transaction: Transaction, written: pd.Series) -> pd.Series:
    known = names.known_ids(transaction.connection, schema.vehicles)
    return written.isin(
        [each for each in written.dropna().unique() if names.name_key(each) in known]
    )


def _orders(transaction: Transaction, written: pd.Series) -> pd.Series:
    query = sa.select(schema.work_orders.c.reference).distinct()
    return written.isin(bulk.read(transaction.connection, query)["reference"].dropna())
