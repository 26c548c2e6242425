"""Filling in what an order's jobs still lack, without overwriting anyone's entry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.jobs import card_edits, card_entry, card_search, visits
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text.messages import tr

_SHARED = ["system", "kind", "description"]
_OF_PART = ("part", "position", "quantity", "parts_cost")


@dataclass(frozen=True)
class Entry:
    system: str | None = None
    hours: float | None = None
    total: float | None = None  # of the whole job
    parts: Sequence[card_entry.Values] = ()


def jobs(cards: pd.DataFrame) -> list[pd.DataFrame]:
    """An order's live cards by job. A job has a card for each of its parts."""
    live = cards[~cards["voided"]]
    # A further part's card has no hours of its own.
    further = live["part"].notna() & (live["labour_hours"].fillna(0) == 0)
    alike = live[_SHARED].fillna("")
    return [
        job
        for _, same in live.groupby([alike[name] for name in _SHARED], sort=False)
        for _, job in same.groupby((~further[same.index]).cumsum())
    ]


def complete(
    db: Database, order_id: int, entries: Mapping[int, Entry], *, token: str | None = None
) -> None:
    """Store the entries, each under its job's first card. The same `token` twice stores once."""
    if not entries:
        raise FleetError(tr("Nothing has been changed."))
    with db.write(Permission.WORKSHOP, changes_fleet=False) as transaction:
        if card_entry.submitted(db, token):
            return
        for job in jobs(card_search.of_order(db, order_id)):
            if entry := entries.get(int(job.index[0])):
                _complete(db, order_id, job, entry)
        card_entry.note_submission(transaction, token, order_id)


def _complete(db: Database, order_id: int, job: pd.DataFrame, entry: Entry) -> None:
    stored: list[dict[str, Any]] = [
        {str(name): value for name, value in card.dropna().items()} for _, card in job.iterrows()
    ]
    first, parts = stored[0], list(entry.parts)
    for name, value in (("labour_hours", entry.hours), ("cost", entry.total)):
        if value is not None and first.get(name, value) != value:
            raise ConflictError(
                tr("Someone else has entered the hours or the cost. Clear yours, or open the card.")
            )
    changes = {"system": entry.system, "labour_hours": entry.hours}
    if parts and not first.keys() & set(_OF_PART):
        changes |= parts.pop(0)
    changes = {name: each for name, each in changes.items() if each is not None}
    done = changes | first
    shared = {name: done.get(name) for name in (*_SHARED, "mechanic")}
    shared["labour_hours"] = 0.0 if "labour_hours" in done else None
    cards = [done, *stored[1:], *(shared | dict(part) for part in parts)]
    if "cost" not in first:
        cards = card_entry.with_total(cards, entry.total)
    for card in cards[1 : len(stored)]:
        card.setdefault("system", entry.system)
        card.setdefault("labour_hours", shared["labour_hours"])
    for card_id, (_, before), after in zip(job.index, job.iterrows(), cards, strict=False):
        added = {
            name: value
            for name, value in after.items()
            if value is not None and pd.isna(before[name])
        }
        if added:
            card_edits.correct_card(db, card_id, added)
    if parts:
        visits.add_cards(db, order_id, cards[len(stored) :])
