"""Names match whatever their case and spacing, and the first spelling stays."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.spelling import sort_key

LONGEST = 200
_NAME_COLUMNS = {
    **{
        field: schema.metadata.tables[f"{field}s"].c.name
        for field in ("vehicle", "system", "part", "environment", "workshop", "mechanic")
    },
    "reminder": schema.reminders.c.reminder,
    "bay": schema.work_orders.c.bay,
    "position": schema.cards.c.position,
}


def name_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def code_key(code: str) -> str:
    """As `name_key`, but 7 is 07: spreadsheets drop such zeros."""
    key = name_key(code)
    return (key.lstrip("0") or "0") if key.isdigit() else key


def by_name(rows: pd.DataFrame) -> pd.DataFrame:
    """In the order of their `name`, as people expect it."""
    return rows.sort_values("name", key=lambda names: names.map(sort_key), kind="stable")


def find(name: str, known: list[str], what: str) -> str:
    """The stored spelling of `name`, or a refusal that lists the choices."""
    wanted = name_key(name)
    for each in known:
        if name_key(each) == wanted:
            return each
    listed = ", ".join(known[:30]) + (", …" if len(known) > 30 else "")
    hint = f"Choose from: {listed}." if known else "The records have none yet."
    raise FleetError(f"There is no {what} called '{name}'. {hint}")


def known_ids(
    connection: sa.Connection, table: sa.Table, *, by_code: bool = True
) -> dict[str, int]:
    """Ids by key. A name beats an alias, and an alias beats a code or plate that only one has."""
    known: dict[str, int] = {}
    code = table.c.get("code", table.c.get("registration"))
    if by_code and code is not None:
        holders: dict[str, list[int]] = {}
        for text, row_id in connection.execute(sa.select(code, table.c.id).where(code != "")):
            holders.setdefault(name_key(text), []).append(row_id)
        known = {key: ids[0] for key, ids in holders.items() if len(ids) == 1}
    aliases = schema.aliases
    for query in (
        sa.select(aliases.c.name_key, aliases.c.entity_id).where(aliases.c.entity == table.name),
        sa.select(table.c.name_key, table.c.id),
    ):
        known.update((key, row_id) for key, row_id in connection.execute(query))
    return known


def resolve(
    transaction: Transaction, table: sa.Table, names: pd.Series, *, by_code: bool = True
) -> np.ndarray:
    """The id of each name, NaN where there is no name. Unknown names are created."""
    codes, spellings = pd.factorize(names)
    if not len(spellings):
        return np.full(len(names), np.nan)
    known = known_ids(transaction.connection, table, by_code=by_code)
    wanted = pd.DataFrame({"name": spellings, "name_key": [name_key(each) for each in spellings]})
    if by_code and "code" in table.c:
        codes_only = _by_code(transaction.connection.execute(sa.select(table.c.code, table.c.id)))
        padded = {key: codes_only.get(code_key(key)) for key in wanted["name_key"]}
        known = {key: found for key, found in padded.items() if found} | known
    new = wanted[~wanted["name_key"].isin(known)].drop_duplicates("name_key")
    known.update(zip(new["name_key"], _create(transaction, table, new), strict=True))
    return _spread(codes, [known[key] for key in wanted["name_key"]])


def resolve_one(transaction: Transaction, table: sa.Table, name: str | None) -> int | None:
    if not name or not name.strip():
        return None
    return int(resolve(transaction, table, pd.Series([name.strip()]))[0])


def resolve_parts(
    transaction: Transaction, system_ids: np.ndarray, names: pd.Series, *, by_code: bool = True
) -> np.ndarray:
    """As `resolve`, within each row's system: a brake hose is not a cooling hose."""
    name_codes, spellings = pd.factorize(names)
    if not len(spellings):
        return np.full(len(names), np.nan)
    pairs = np.nan_to_num(system_ids) * len(spellings) + name_codes
    codes, distinct = pd.factorize(np.where(name_codes < 0, np.nan, pairs))
    systems, name_codes = np.divmod(distinct.astype(int), len(spellings))
    wanted = pd.DataFrame({"name": spellings[name_codes], "system_id": systems})
    wanted["name_key"] = [name_key(each) for each in wanted["name"]]
    keys = list(zip(wanted["system_id"], wanted["name_key"], strict=True))
    known, coded = _known_parts(transaction.connection)
    if by_code:
        padded = {key: coded.get((key[0], code_key(key[1]))) for key in keys}
        known = {key: found for key, found in padded.items() if found} | known
    new = wanted[[key not in known for key in keys]].drop_duplicates(["system_id", "name_key"])
    stored = new.assign(system_id=new["system_id"].where(new["system_id"] > 0))
    new_keys = zip(new["system_id"], new["name_key"], strict=True)
    known.update(zip(new_keys, _create(transaction, schema.parts, stored), strict=True))
    return _spread(codes, [known[key] for key in keys])


def systems_of_codes(connection: sa.Connection, texts: pd.Series) -> pd.Series:
    """For each text that is the code of one part only: the id of that part's system."""
    parts = schema.parts.c
    query = sa.select(parts.code, parts.system_id).where(parts.system_id.is_not(None))
    known = _by_code(connection.execute(query))
    found = {text: known.get(code_key(text)) for text in texts.dropna().unique()} if known else {}
    return texts.map(found.get).astype(float)


def _by_code(rows: Iterable[Any]) -> dict[str, int]:
    """From codes and ids, those codes that only one has."""
    holders: dict[str, list[int]] = {}
    for code, row_id in rows:
        if code:
            holders.setdefault(code_key(code), []).append(row_id)
    return {key: ids[0] for key, ids in holders.items() if len(ids) == 1}


def _known_parts(connection: sa.Connection) -> list[dict[tuple[int, str], int]]:
    """Ids by system and name or alias, then by system and code."""
    parts, aliases = schema.parts, schema.aliases
    aliased = sa.and_(aliases.c.entity == parts.name, aliases.c.entity_id == parts.c.id)
    known, coded = {}, {}
    for query in (
        sa.select(parts.c.system_id, aliases.c.name, parts.c.id).join_from(parts, aliases, aliased),
        sa.select(parts.c.system_id, parts.c.name, parts.c.id),
    ):
        for system_id, text, part_id in connection.execute(query):
            known[system_id or 0, name_key(text)] = part_id
    query = sa.select(parts.c.system_id, parts.c.code, parts.c.id).where(parts.c.code != "")
    for system_id, code, part_id in connection.execute(query):
        coded[system_id or 0, code_key(code)] = part_id
    return [known, coded]


def _create(transaction: Transaction, table: sa.Table, rows: pd.DataFrame) -> list[int]:
    if rows.empty:
        return []
    transaction.created.setdefault(table.name, []).extend(rows["name"])
    return list(transaction.insert_many(table, rows).tolist())


def _spread(codes: np.ndarray, ids: list[int]) -> np.ndarray:
    return np.array([*ids, np.nan])[codes]


def too_long(
    frame: pd.DataFrame, connection: sa.Connection | None = None
) -> Iterator[tuple[str, pd.Series]]:
    """For each field with a name over the limit, its rows. One that is stored already may stay."""
    for field, column in _NAME_COLUMNS.items():
        if field not in frame or not (long := frame[field].str.len() > LONGEST).any():
            continue
        if connection is not None:
            stored = connection.scalars(sa.select(column).where(sa.func.length(column) > LONGEST))
            long[long] = ~frame[field][long].map(name_key).isin(set(map(name_key, stored)))
        if long.any():
            yield field, long
