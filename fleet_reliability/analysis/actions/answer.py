"""One ranked list, from the findings of all the analyses."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from functools import partial
from itertools import chain
from typing import Any

import pandas as pd

from fleet_reliability.analysis.actions import (
    certain,
    failures,
    outcomes,
    repeats,
    stakes,
    vehicles,
    workshops,
)
from fleet_reliability.analysis.actions.messages import Finding, Note
from fleet_reliability.analysis.actions.results import Action, Actions, Kind, Verdict
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.common.prices import enough_known
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.options import Options
from fleet_reliability.analysis.result import named, titled
from fleet_reliability.records.fleet import decisions
from fleet_reliability.records.fleet.decisions import Decision
from fleet_reliability.stats.estimate import interval_columns
from fleet_reliability.text.messages import Message, counted

_Test = Callable[[History], list[Action]]
# On a large fleet two run at once, so those that share a large table are well apart. The first
# was worked out for the Overview, and the others would push it out of the cache.
_TESTED: tuple[_Test, ...] = (
    failures.rising_failures,
    repeats.repeat_repairs,
    vehicles.replace_early,
    vehicles.replace_vehicles,
    failures.hard_environments,
    workshops.slow_workshops,
    vehicles.consumption,
    failures.problem_vehicles,
)
_MOST_VEHICLES = 10  # of one kind of action
_FEW_FAILURES = 50
_COLUMNS = [
    *("kind", "finding", "advice", "at_stake", "at_stake_low", "at_stake_high"),
    *(
        "excess_hours",
        "excess_failures",
        "system",
        "environment",
        "vehicle",
        "workshop",
        "mechanic",
    ),
]


@analysis("actions", "Actions", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Actions:
    """What to do first, what it is worth, and whether what was done has worked."""
    title, system = titled(analyse.title, options.system), named(options.system)
    if history.is_empty:
        empty = pd.DataFrame(columns=_COLUMNS)
        return Actions(
            title=title, context=history.context, findings=[Shared.NO_RECORDS()], actions=empty
        )
    until = history.selection.as_of
    decided = {
        key: each
        for key, each in decisions.load(history.db).items()
        if not (until and each.on > until) and system in (None, each.subject.system)
    }
    found = [
        each
        for each in history.remember(_ranked)
        if system in (None, each.subject.system) and not _is_settled(each, decided.values())
    ]
    listed = _shortened(found)
    spent, dearest = history.remember(certain.spend)
    result = Actions(
        title=title,
        context=history.context,
        actions=pd.DataFrame(map(_row, listed), columns=_COLUMNS),
        outcomes=outcomes.table(history, decided),
        dearest_vehicles=dearest,
        listed=listed,
        stakes=[stakes.in_words(history, each.stake) for each in listed],
        certain=[] if system else [*spent, *certain.due_soon(history)],
    )
    notes = _notes(history, result) + counted([Note.MORE_OF_A_KIND(count=len(found) - len(listed))])
    return replace(result, findings=_findings(history, result), notes=notes)


def is_long_work(history: History) -> bool:
    """Whether the list would take seconds: a large fleet that has not been ranked yet."""
    return history.is_large and not history.remembers(_ranked)


def _ranked(history: History) -> list[Action]:
    tasks: list[Callable[[], Any]] = [partial(_tested, history, find) for find in _TESTED]
    tasks += [partial(each, history) for each in (certain.overdue, certain.records)]
    tasks.append(partial(history.remember, certain.spend))  # for the findings
    *found, overdue, records, _ = history.each(lambda task: task(), tasks)
    tested = sorted(chain(*found), key=lambda each: -stakes.weight(history, each.stake))
    return [*_one_for_a_vehicle(tested), *overdue, *records]


def _tested(history: History, find: _Test) -> list[Action]:
    return [
        each
        for each in find(history)
        # With nothing at stake it has left the fleet, or has no more work.
        if all(known.value != 0 for known in vars(each.stake).values())
        and not outcomes.has_faded(history, each.subject)
    ]


def _one_for_a_vehicle(ranked: list[Action]) -> list[Action]:
    """A vehicle that is to be replaced needs no other cure."""
    going = {each.subject.vehicle for each in ranked if each.subject.kind == Kind.REPLACE_VEHICLE}
    first = {each.subject.vehicle: each for each in reversed(ranked)}
    return [
        each
        for each in ranked
        if each.subject.vehicle not in going or first[each.subject.vehicle] is each
    ]


def _is_settled(action: Action, decided: Iterable[Decision]) -> bool:
    """A rise that began after the decision is a new one."""
    return any(
        each.subject == action.subject and not (action.since and action.since > each.on)
        for each in decided
    )


def _shortened(ranked: list[Action]) -> list[Action]:
    seen: Counter[str] = Counter()
    kept = []
    for each in ranked:
        seen[each.subject.kind] += bool(each.subject.vehicle)
        kept += [each] * (seen[each.subject.kind] <= _MOST_VEHICLES)
    return kept


def _row(action: Action) -> dict[str, object]:
    stake, subject = action.stake, action.subject
    return (
        asdict(subject)
        | {"finding": str(action.finding), "advice": str(action.advice)}
        | {"workshop": subject.workshop or action.place}
        | interval_columns("at_stake", stake.money)
        | {"excess_hours": stake.hours.value, "excess_failures": stake.failures.value}
    )


def _findings(history: History, result: Actions) -> list[Message]:
    if count := len(result.listed):
        first = result.listed[0].finding
        said = [
            Finding.FIRST(count=count, several=count > 1, finding=first, stake=result.stakes[0])
        ]
    elif (seen := int(history.visits["failure"].sum())) < _FEW_FAILURES:
        said = [Finding.TOO_FEW(failures=seen)]
    else:
        said = [Finding.NOTHING()]
    verdicts = result.outcomes["verdict"]
    if done := int((verdicts != Verdict.DISMISSED).sum()):
        said.append(Finding.OUTCOMES(done=done, worked=int((verdicts == Verdict.WORKED).sum())))
    return [*said, *result.certain]


def _notes(history: History, result: Actions) -> list[Message]:
    table = result.actions
    unpriced = table[table["at_stake"].isna()]
    wanted = {
        Note.ON_STAKES: any(result.stakes),
        Note.RATIOS: any(result.stakes),
        Note.NO_HOURLY_COST: table["excess_hours"].notna().any()
        and not history.settings.downtime_cost,
        Note.NO_CARD_COSTS: table["excess_failures"].notna().any()
        and not enough_known(history.card_columns("cost")["cost"].to_numpy()),
        Note.NO_FUEL_PRICE: (unpriced["kind"] == Kind.CONSUMPTION).any(),
        Note.ON_OUTCOMES: (result.outcomes["verdict"] != Verdict.DISMISSED).any(),
    }
    return [code() for code, applies in wanted.items() if applies]
