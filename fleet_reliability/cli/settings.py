"""`settings`: the fleet's preferences, and what overrules the failure history's inferences."""

from collections.abc import Callable
from datetime import date
from typing import Any

import click

from fleet_reliability.cli import context
from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import catalogue, names, settings, vehicles
from fleet_reliability.records.storage.database import Database

_NOT_FITTED, _JUDGED = "not_fitted:", "auto"


def _periods(text: str) -> list[settings.Period]:
    pairs = [each.split("..") for each in text.split(",") if each]
    return [(date.fromisoformat(a.strip()), date.fromisoformat(b.strip())) for a, b in pairs]


_PERIODS = _periods, "periods such as 2023-01-01..2023-06-30, with commas between them"
# How each is read, and what it takes.
_READERS: dict[str, tuple[Callable[[str], Any], str]] = {
    "unit": (lambda text: text or None, ""),
    "currency": (str, ""),
    "locale": (lambda text: text or None, ""),
    **dict.fromkeys(settings.AMOUNTS, (lambda text: float(text) if text else None, "a number")),
    "year_starts": (lambda text: int(text or 1), "a month from 1 to 12"),
    "inflation": (lambda text: float(text) if text else None, "a share a year, such as 0.05"),
    "silent_after_days": (lambda text: int(text) if text else None, "a whole number"),
    "gaps": _PERIODS,
    "complete": _PERIODS,
}


@click.command("settings")
@click.argument("changes", nargs=-1, metavar="[NAME=VALUE]...")
def command(changes: tuple[str, ...]) -> None:
    """Show the fleet's settings, or change them. An empty value clears one."""
    db = context.database()
    if changes:
        with db.write(Permission.MANAGE):
            for change in changes:
                _apply(db, change)
    stored = settings.load(db)
    for name in _READERS:
        value = getattr(stored, name)
        if isinstance(value, tuple):
            value = ",".join(f"{first}..{last}" for first, last in value)
        click.echo(f"{name}={'' if value is None else value}")
    for system, models in stored.not_fitted.items():
        click.echo(f"{_NOT_FITTED}{system}={','.join(models)}")


def _apply(db: Database, change: str) -> None:
    name, equals, text = (each.strip() for each in change.partition("="))
    if equals and name.startswith(_NOT_FITTED):
        _set_models(db, name.removeprefix(_NOT_FITTED), text)
        return
    if not equals or name not in _READERS:
        raise FleetError(
            f"'{change}' is no setting. Write NAME=VALUE, with one of {', '.join(_READERS)} "
            f"or {_NOT_FITTED}SYSTEM."
        )
    read, wanted = _READERS[name]
    try:
        value = read(text)
    except ValueError:
        raise FleetError(f"{name} takes {wanted}, not '{text}'.") from None
    settings.save(db, **{name: value})


def _set_models(db: Database, system: str, text: str) -> None:
    system = names.find(system, list(catalogue.entries(db, "systems")["name"]), "system")
    known = list(vehicles.listing(db)["model"].dropna().unique())
    wanted = [text] if text in known else [each.strip() for each in text.split(",") if each]
    models = None if text == _JUDGED else [names.find(each, known, "model") for each in wanted]
    settings.set_not_fitted(db, system, models)
