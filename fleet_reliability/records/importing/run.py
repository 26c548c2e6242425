"""One import: check the rows, store them as a batch, and report."""

import shlex
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from fleet_reliability import _threads
from fleet_reliability.errors import FleetError
from fleet_reliability.records import rules
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.fleet import names
from fleet_reliability.records.importing import (
    as_written,
    cards,
    doubts,
    lookalikes,
    measurements,
    meter_units,
    parts,
    vehicle_details,
    vehicles,
)
from fleet_reliability.records.importing.notes import Doubt, Stored
from fleet_reliability.records.importing.row_numbers import RowNumbers
from fleet_reliability.records.importing.tally import Progress, Tally
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import MOST_CONFINED, Transaction
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message

_IMPORTERS: dict[RecordKind, Callable[[Transaction, pd.DataFrame, Progress], Tally]] = {
    "vehicles": vehicles.store,
    "cards": cards.store,
    "readings": measurements.store_readings,
    "conditions": measurements.store_conditions,
    "parts": parts.store,
    "reminders": measurements.store_reminders,
}
_LISTED = 5


@dataclass(frozen=True)
class Rejection:
    row: int
    reason: str


@dataclass(frozen=True)
class ImportReport:
    added: int
    updated: int
    unchanged: int
    rejected: list[Rejection]
    notes: list[Message]
    batch: int | None  # None when nothing was stored
    # For each new vehicle that looks like a known one, that one's name.
    lookalikes: dict[str, str] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        return [str(note) for note in self.notes]


@dataclass(frozen=True)
class Checked:
    """The rows that pass the record rules, completed, and the ones that do not."""

    kind: RecordKind
    frame: pd.DataFrame
    rejected: list[Rejection]
    numbers: RowNumbers = field(default_factory=RowNumbers)

    def refuse_bad_rows(self) -> None:
        if self.rejected:
            raise FleetError(_refusal(self.rejected, self.numbers))


def check(
    kind: RecordKind,
    frame: pd.DataFrame,
    unread: Sequence[Rejection] = (),
    db: Database | None = None,
) -> Checked:
    """Apply the rules of a row. `unread` are rows that never reached the frame."""
    completed = rules.complete(kind, frame).assign(
        **meter_units.stated(frame), **as_written.of(frame)
    )
    if kind != "vehicles":
        completed = completed.assign(**vehicle_details.of(frame))
    reasons = rules.breaches(kind, completed)
    with db.read() if db else nullcontext() as connection:
        for name, long in names.too_long(completed, connection):
            reason = f"{name}: a name has at most {names.LONGEST} characters. Is this free text?"
            reasons = reasons.combine_first(pd.Series(reason, completed.index[long], dtype="str"))
    rejected = [
        *unread,
        *(Rejection(int(row), reason) for row, reason in zip(reasons.index, reasons, strict=True)),
    ]
    good = completed.drop(reasons.index) if len(reasons) else completed
    return Checked(kind, good, sorted(rejected, key=lambda each: each.row))


def store(
    db: Database,
    kind: RecordKind,
    frame: pd.DataFrame,
    *,
    source: str,
    skip_bad_rows: bool = False,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Check and store a typed frame. Blank cells never erase what is stored."""
    checked = check(kind, frame, db=db)
    if not skip_bad_rows:
        checked.refuse_bad_rows()
    return store_checked(db, checked, source=source, dry_run=dry_run, progress=progress)


def store_checked(
    db: Database,
    checked: Checked,
    *,
    source: str,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Store the good rows as one batch, whatever was rejected."""
    report = progress or (lambda _share, _stage: None)
    report(0.0, "Starting")
    kind, frame, rejected = checked.kind, checked.frame, checked.rejected
    with db.write(Permission.MANAGE) as transaction:
        batch = transaction.open_batch(kind, source)
        frame, kept = as_written.keep_stored(transaction, frame)
        frame, notes = meter_units.settle(db, transaction, kind, frame, checked.numbers)
        notes += kept
        with _threads.meanwhile(partial(doubts.about, kind, frame, checked.numbers)) as doubted:
            tally = _IMPORTERS[kind](transaction, frame, report) if len(frame) else Tally(0, 0)
        if kind != "vehicles":
            notes += vehicle_details.fill_in(transaction, frame)
        notes += meter_units.assumed(db, transaction, frame)
        moved = any(each.code is Stored.OTHER_VEHICLE for each in tally.notes)
        if "vehicle" in frame and not moved:
            _confine(transaction, frame["vehicle"], by_code=kind != "vehicles")
        alike = lookalikes.find(transaction)
        stored = transaction.close_batch(tally.added, tally.updated)
        if dry_run:
            transaction.discard()
        created = [
            _announce(table, made, dry_run)
            for table, made in transaction.created.items()
            if table != kind
        ]
    notes += _lookalikes(alike) + tally.notes + doubted()
    report(1.0, "Done")
    return ImportReport(
        tally.added,
        tally.updated,
        len(frame) - tally.added - tally.updated,
        rejected,
        created + notes,
        batch if stored and not dry_run else None,
        alike,
    )


def _confine(transaction: Transaction, named: pd.Series, *, by_code: bool) -> None:
    """After a small import, readers need load only the vehicles that it names."""
    distinct = named.drop_duplicates()
    if len(distinct) <= MOST_CONFINED:
        transaction.confine(*names.resolve(transaction, schema.vehicles, distinct, by_code=by_code))


def _refusal(rejected: list[Rejection], numbers: RowNumbers) -> str:
    lines = [f"Row {numbers.name(each.row)}, {each.reason}" for each in rejected[:_LISTED]]
    if len(rejected) > _LISTED:
        lines.append(f"{formats.integer(len(rejected) - _LISTED)} more rows are bad.")
    return "\n".join([*lines, "Nothing was imported. Correct the file, or skip the bad rows."])


def _announce(table: str, made: list[str], dry_run: bool) -> Message:
    listed = ", ".join(made[:_LISTED]) + (" and others" if len(made) > _LISTED else "")
    what = table if len(made) > 1 else table[:-1]
    return Stored.NAMES(dry_run=dry_run, count=len(made), what=what, names=listed)


def _lookalikes(alike: dict[str, str]) -> list[Message]:
    if not alike:
        return []
    pairs = formats.listing((f'"{new}" like "{known}"' for new, known in alike.items()), _LISTED)
    option = f"--value {shlex.quote('vehicle:{}={}'.format(*next(iter(alike.items()))))}"
    return [Doubt.LOOKALIKE_VEHICLES(count=len(alike), pairs=pairs, option=option)]
