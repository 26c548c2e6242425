"""Odometers that come with a unit, such as "43,291 mi", are stored in the vehicle's own."""

from functools import reduce

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.fleet import names, settings
from fleet_reliability.records.fleet.odometers import KM_IN
from fleet_reliability.records.importing.notes import Assumed, Stored
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message, counted

_STATED = "meter_unit"
_METERS = ("odometer", "observed_from_odometer", "last_done_odometer", "due_odometer")


def stated(frame: pd.DataFrame) -> dict[str, pd.Series]:
    """The column that carries the reader's units through the checks, if there are any."""
    found = [frame[f"{name}_unit"] for name in _METERS if f"{name}_unit" in frame]
    return {_STATED: reduce(pd.Series.fillna, found)} if found else {}


def settle(
    db: Database,
    transaction: Transaction,
    kind: RecordKind,
    frame: pd.DataFrame,
    numbers: RowNumbers,
) -> tuple[pd.DataFrame, list[Message]]:
    """Convert odometers to each vehicle's unit. A vehicle without one takes the file's."""
    if kind == "vehicles":
        _confirm_fleet_unit(transaction, frame, settings.fleet_unit(db))
    if _STATED not in frame:
        return frame, []
    written, frame = frame[_STATED], frame.drop(columns=_STATED)
    table, fleet_unit = schema.vehicles, settings.fleet_unit(db)
    before = bulk.read(transaction.connection, table.select()).set_index("id")["unit"]
    if kind == "vehicles":
        known = names.known_ids(transaction.connection, table, by_code=False)
        own = frame["unit"].fillna(frame["vehicle"].map(names.name_key).map(known).map(before))
        frame = frame.assign(unit=own.fillna(written))
        return _converted(frame, ["observed_from_odometer"], written, frame["unit"], numbers)
    ids = pd.Series(names.resolve(transaction, table, frame["vehicle"]).astype(int), frame.index)
    # Where the fleet has chosen its unit, that is the unit of its vehicles without one.
    own = before.fillna(fleet_unit) if settings.load(db).unit else before.dropna()
    adopted = written.groupby(ids).first().dropna().drop(own.index, errors="ignore")
    new = adopted.to_frame("unit")
    transaction.update_many(table, new.assign(unit=None), new, "import")
    meters = [name for name in (*_METERS, "old_odometer") if name in frame]
    frame, notes = _converted(frame, meters, written, ids.map(pd.concat([own, adopted])), numbers)
    for unit, count in adopted[adopted != fleet_unit].value_counts().items():
        notes.append(Stored.UNITS(unit=unit, count=count))
    return frame, notes


def _confirm_fleet_unit(transaction: Transaction, frame: pd.DataFrame, fleet_unit: str) -> None:
    """The fleet's unit, once a file states it, is a vehicle's own. That counts as no update."""
    table = schema.vehicles
    query = sa.select(table.c.id, table.c.name_key).where(table.c.unit.is_(None))
    without = bulk.read(transaction.connection, query).set_index("id")
    said = frame["vehicle"][frame["unit"] == fleet_unit].map(names.name_key)
    new = pd.DataFrame({"unit": fleet_unit}, without.index[without["name_key"].isin(said)])
    transaction.update_many(table, new.assign(unit=None), new, "import")


def assumed(db: Database, transaction: Transaction, frame: pd.DataFrame) -> list[Message]:
    """Say so if odometers went to vehicles without a unit, once the rows have been stored."""
    if "odometer" not in frame:
        return []
    metered = pd.Series(frame["vehicle"][frame["odometer"].notna()].unique(), dtype="str")
    table = schema.vehicles
    units = bulk.read(transaction.connection, table.select()).set_index("id")["unit"]
    count = int(units[pd.unique(names.resolve(transaction, table, metered))].isna().sum())
    unit = formats.unit_word(settings.fleet_unit(db))
    return counted([Assumed.METER_UNIT(count=count, unit=unit, option="--unit odometer=km|mi|h")])


def _converted(
    frame: pd.DataFrame, meters: list[str], written: pd.Series, own: pd.Series, numbers: RowNumbers
) -> tuple[pd.DataFrame, list[Message]]:
    differs = written.notna() & (written != own) & frame[meters].notna().any(axis=1)
    if not differs.any():
        return frame, []
    factor = (written.map(KM_IN) / own.map(KM_IN)).where(differs, 1.0)
    for row in frame.index[factor.isna()]:
        raise FleetError(
            f"Row {numbers.name(row)}, {meters[0]}: it is in {written[row]}, but the meter of "
            f"{frame['vehicle'][row]} counts {own[row]}. Correct the row or the vehicle's unit. "
            "Nothing was imported."
        )
    changed = {name: frame[name].mask(differs, (frame[name] * factor).round(1)) for name in meters}
    return frame.assign(**changed), [Stored.CONVERTED(count=int(differs.sum()))]
