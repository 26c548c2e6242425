"""The fleet's own preferences."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import date
from typing import Any

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import UNITS
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.text import language

Period = tuple[date, date]  # both days included
LONGEST_CURRENCY = 8
AMOUNTS = {
    "labour_rate": "labour rate",
    "downtime_cost": "cost of an hour off the road",
    "breakdown_cost": "cost of a breakdown",
    "fuel_price": "price of fuel",
    "oil_price": "price of oil",
    "budget": "budget",
}


@dataclass(frozen=True)
class Settings:
    unit: str | None = None  # None: whatever most vehicles use
    currency: str = ""
    locale: str | None = None  # of dates and numbers, and the language of those who chose none
    labour_rate: float | None = None
    downtime_cost: float | None = None  # of an hour off the road
    breakdown_cost: float | None = None  # of a failure, beyond its cards and its downtime
    fuel_price: float | None = None
    oil_price: float | None = None
    budget: float | None = None  # for a year
    year_starts: int = 1  # the month in which the budget's year does
    inflation: float | None = None  # a share a year
    synthetic: bool = False
    # These overrule what the failure history infers.
    silent_after_days: int | None = None
    gaps: tuple[Period, ...] = ()
    complete: tuple[Period, ...] = ()
    not_fitted: Mapping[str, Sequence[str]] = field(default_factory=dict)  # models, by system


def load(db: Database) -> Settings:
    with db.read() as connection:
        rows = connection.execute(schema.settings.select())
        stored = {row.name: json.loads(row.value) for row in rows}
    # Older releases stored their default with any other setting, which shows no choice.
    if stored.get("silent_after_days") == 365 and "silence_chosen" not in stored:
        del stored["silent_after_days"]
    for name in {"gaps", "complete"} & set(stored):
        stored[name] = tuple(tuple(map(date.fromisoformat, days)) for days in stored[name])
    return Settings(
        **{each.name: stored[each.name] for each in fields(Settings) if each.name in stored}
    )


def save(db: Database, **changes: Any) -> None:
    with db.write(Permission.MANAGE) as transaction:
        old = load(db)
        _check(replace(old, **changes))
        table, stored = schema.settings, _plain(changes)
        if "silent_after_days" in changes:
            stored["silence_chosen"] = True
        transaction.connection.execute(table.delete().where(table.c.name.in_(stored)))
        rows = [{"name": name, "value": json.dumps(value)} for name, value in stored.items()]
        transaction.connection.execute(table.insert(), rows)
        transaction.log("edit", table, 0, _plain(asdict(old)), _plain(changes))


def set_not_fitted(db: Database, system: str, models: Sequence[str] | None) -> None:
    """The models that lack a system. With None, that is judged from the records."""
    with db.write(Permission.MANAGE):
        others = {key: each for key, each in load(db).not_fitted.items() if key != system}
        save(db, not_fitted=others | ({} if models is None else {system: models}))


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return dict(json.loads(json.dumps(values, default=date.isoformat)))


def _check(new: Settings) -> None:
    if new.unit not in (None, *UNITS):
        raise FleetError(f"The unit must be one of {', '.join(UNITS)}.")
    if len(new.currency) > LONGEST_CURRENCY:
        raise FleetError("Give the currency as a short code or sign, such as EUR or zł.")
    if new.locale is not None and not language.parse_locale(new.locale):
        raise FleetError(f"'{new.locale}' is no locale. Give one such as en_GB, en_US or pl_PL.")
    if new.silent_after_days is not None and new.silent_after_days < 1:
        raise FleetError("A vehicle cannot count as silent after less than a day.")
    for name, label in AMOUNTS.items():
        if not 0 <= (getattr(new, name) or 0) < 1e12:
            raise FleetError(f"The {label} must be a positive amount.")
    if new.year_starts not in range(1, 13):
        raise FleetError("The budget's year starts in a month from 1 to 12.")
    check_yearly_rate(new.inflation, "Inflation")
    for first, last in (*new.gaps, *new.complete):
        if last < first:
            raise FleetError(f"The period starts on {first}, after its end on {last}.")


def check_yearly_rate(rate: float | None, subject: str) -> None:
    if not 0 <= (rate or 0) < 1:
        raise FleetError(f"{subject} is a share a year from 0 to below 1, such as 0.05 for 5%.")


def fleet_unit(db: Database) -> str:
    """The unit of results, and of every vehicle that has none of its own."""
    with db.read() as connection:
        if chosen := load(db).unit:
            return chosen
        unit = schema.vehicles.c.unit
        votes = dict.fromkeys(UNITS, 0)
        for name, count in connection.execute(sa.select(unit, sa.func.count()).group_by(unit)):
            votes[name or "km"] += count
    return max(votes, key=votes.__getitem__)
