"""The model, class and year that a file of cards or readings gives its vehicles."""

import pandas as pd

from fleet_reliability.records.fields import VEHICLE_DETAILS
from fleet_reliability.records.fleet import names, vehicles
from fleet_reliability.records.importing.notes import Stored
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import Message


def of(frame: pd.DataFrame) -> dict[str, pd.Series]:
    return {each.name: frame[each.name] for each in VEHICLE_DETAILS if each.name in frame}


def fill_in(transaction: Transaction, frame: pd.DataFrame) -> list[Message]:
    """Give each vehicle the details that it lacks. The list of vehicles is never overruled."""
    given = list(of(frame))
    if not given or frame.empty:
        return []
    table = schema.vehicles
    ids = names.resolve(transaction, table, frame["vehicle"]).astype(int)
    details = frame[given].groupby(ids).first().reindex(columns=[*{*given, "model", "class"}])
    details = vehicles.stored_form(transaction, details)[given]
    stored = bulk.read(transaction.connection, table.select()).set_index("id").loc[details.index]
    filled = stored[given].where(stored[given].notna(), details)
    changed = transaction.update_many(table, stored, filled, "import")
    gained = [name for name in given if (stored[name].isna() & details[name].notna()).any()]
    return [Stored.VEHICLE_DETAILS(fields=gained, count=int(changed.sum()))] if gained else []
