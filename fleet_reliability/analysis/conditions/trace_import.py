"""Adds and removes traces, and keeps the environment's conditions in step with them."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass

import pandas as pd

from fleet_reliability.analysis.conditions import driving
from fleet_reliability.analysis.conditions.messages import Finding
from fleet_reliability.errors import FleetError
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import conditions, traces
from fleet_reliability.records.fleet.names import name_key
from fleet_reliability.records.storage.database import Database
from fleet_reliability.stats.conditions.variables import COARSEST_STEP, UNITS
from fleet_reliability.text import formats


@dataclass(frozen=True)
class TraceReport:
    environment: str
    added: int
    unchanged: int
    conditions: dict[str, float]
    warnings: list[str]

    @property
    def summary(self) -> str:
        if not self.added:
            return str(Finding.TRACE_KNOWN(environment=self.environment))
        return str(
            Finding.TRACES_ADDED(
                count=self.added, environment=self.environment, conditions=len(self.conditions)
            )
        )

    def to_json(self) -> str:
        return json.dumps(asdict(self), allow_nan=False)


def usable(
    name: str, by_vehicle: Mapping[str, pd.DataFrame]
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """A file's traces by name, and warnings. One idle vehicle does not spoil the rest."""
    kept, warnings, coarse = {}, [], False
    for vehicle, samples in by_vehicle.items():
        try:
            coarse |= driving.on_clock(samples).step > COARSEST_STEP
            kept[f"{name}, {vehicle}" if vehicle else name] = samples
        except FleetError as refusal:
            if len(by_vehicle) == 1:
                raise
            warnings.append(f"Vehicle {vehicle or 'without a name'} was left out. {refusal}")
    if not kept:
        raise FleetError("\n".join(warnings[:5]))
    if coarse:
        warnings.append(
            f"Samples more than {COARSEST_STEP:g} s apart miss whole stops and bends, so they give "
            "no accelerations, times or distances."
        )
    return kept, warnings


def add_traces(
    db: Database, environment: str, named: Mapping[str, pd.DataFrame], *, dry_run: bool = False
) -> TraceReport:
    with db.write(Permission.MANAGE) as transaction:
        earlier = traces.entries(db, environment)
        ids = [traces.add(db, environment, name, samples) for name, samples in named.items()]
        added = sum(trace_id is not None for trace_id in ids)
        entries = traces.entries(db, environment)
        environment = entries["environment"].iloc[0]
        warnings = []
        if "environments" in transaction.created:
            warnings.append(f"Created 1 new environment: {environment}.")
        means = driving.means(db, entries)
        if added:
            own = _stored(db, environment).keys() - _derived(db, environment, earlier)
            if replaced := [name for name in means if name in own]:
                warnings.append(f"Replaced the values given for {formats.listing(replaced)}.")
            _save(db, environment, means)
        if dry_run or not added:
            transaction.discard()
    return TraceReport(environment, added, len(ids) - added, means, warnings)


def remove_trace(db: Database, trace_id: int) -> None:
    """Remove a trace and recompute the conditions that came from traces. Typed ones stay."""
    with db.write(Permission.MANAGE):
        environment = traces.entries(db)["environment"].get(trace_id)
        if environment is None:
            raise FleetError("That trace no longer exists. Reload the page.")
        derived = _derived(db, environment, traces.entries(db, environment))
        traces.remove(db, trace_id)
        means = driving.means(db, traces.entries(db, environment))
        conditions.remove(db, environment, derived - means.keys())
        _save(db, environment, {name: means[name] for name in means if name in derived})


def _stored(db: Database, environment: str) -> dict[str, float]:
    rows = exporting.rows(db, "conditions")
    rows = rows[rows["environment"] == environment]
    return dict(zip(map(name_key, rows["variable"]), rows["value"], strict=True))


def _derived(db: Database, environment: str, entries: pd.DataFrame) -> set[str]:
    stored = _stored(db, environment)
    means = driving.means(db, entries)
    return {name for name in means if math.isclose(means[name], stored.get(name, math.nan))}


def _save(db: Database, environment: str, means: Mapping[str, float]) -> None:
    rows = [
        {"environment": environment, "variable": name, "value": mean, "unit": UNITS[name]}
        for name, mean in means.items()
    ]
    if rows:
        conditions.save(db, rows, source=f"Driving traces of {environment}")
