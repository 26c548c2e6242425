"""A record's attachments: adding, listing, reading and removing them."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Literal

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.attachments.preparing import Prepared
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text.messages import tr

Owner = Literal["vehicle", "work_order", "card", "work_request"]
MOST_ON_A_RECORD = 30
_TABLE = schema.attachments


@dataclass(frozen=True)
class Attachment:
    id: int
    name: str
    media_type: str
    thumbnail: bytes | None


def of(db: Database, owner: Owner, owner_id: int) -> list[Attachment]:
    """An order's include those of its cards, and a card's those of its order."""
    db.actor.require(Permission.READ)
    cards, files, owner_id = schema.cards.c, _TABLE.c, int(owner_id)
    theirs = files[f"{owner}_id"] == owner_id
    if owner == "work_order":
        theirs |= files.card_id.in_(sa.select(cards.id).filter_by(work_order_id=owner_id))
    elif owner == "card":
        theirs |= files.work_order_id.in_(sa.select(cards.work_order_id).filter_by(id=owner_id))
    query = sa.select(*files["id", "name", "media_type", "thumbnail"]).where(theirs)
    with db.read() as connection:
        return [Attachment(*row) for row in connection.execute(query.order_by(files.id))]


def content(db: Database, attachment_id: int) -> bytes:
    db.actor.require(Permission.READ)
    with db.read() as connection:
        found = connection.scalar(sa.select(_TABLE.c.content).filter_by(id=int(attachment_id)))
    if found is None:
        raise FleetError(tr("That record no longer exists. Reload the page."))
    return bytes(found)


def add(db: Database, owner: Owner, owner_id: int, files: Sequence[Prepared]) -> None:
    """All or none. A file that the record has already is not added again."""
    needed = Permission.REPORT if owner == "work_request" else Permission.WORKSHOP
    with db.write(needed, changes_fleet=False) as transaction:
        link = {f"{owner}_id": transaction.get(schema.metadata.tables[f"{owner}s"], owner_id)["id"]}
        known = set(transaction.connection.scalars(sa.select(_TABLE.c.digest).filter_by(**link)))
        for file in files:
            if (digest := hashlib.sha256(file.content).hexdigest()) in known:
                continue
            known.add(digest)
            if len(known) > MOST_ON_A_RECORD:
                raise FleetError(tr("A record holds at most {most} files.", most=MOST_ON_A_RECORD))
            added = {"added_at": encoding.now(), "added_by": db.actor.name, "digest": digest}
            transaction.insert(_TABLE, link | asdict(file) | added)


def remove(db: Database, attachment_id: int) -> None:
    with db.write(Permission.WORKSHOP, changes_fleet=False) as transaction:
        transaction.delete(_TABLE, attachment_id)
