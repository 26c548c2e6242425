"""Every part that failed, with its downtime, cost, failure modes and remedies."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import road_calls
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.parts.messages import Finding, Note
from fleet_reliability.analysis.parts.results import Parts
from fleet_reliability.records.fields import CORRECTIVE, WHOLE_VEHICLE
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.rates import mtbf_interval
from fleet_reliability.text.messages import Message, counted

_MOST_ROWS = 5_000


def weak_parts(history: History, system: str) -> Parts:
    cards = history.coded.cards
    failed = (cards.kind == CORRECTIVE) & (history.stay_of_visit[cards.visit] >= 0)
    if system != WHOLE_VEHICLE:
        failed &= cards.system == history.systems.index(system)
    rows = np.flatnonzero(failed)
    named = rows[cards.part[rows] >= 0]
    words = {name: _words(history, rows, name) for name in ("failure_mode", "remedy")}
    table = _parts(history, named, words["failure_mode"])
    notes = counted(
        [Note.NO_PART(count=(len(rows) - len(named)) * bool(len(named)), cards=len(rows))]
    )
    notes += [
        Note.LONGEST_LISTED(what=name.replace("_", " "), listed=_MOST_ROWS)
        for name, found in words.items()
        if len(found) > _MOST_ROWS
    ]
    modes, remedies = (each.drop(columns="number").head(_MOST_ROWS) for each in words.values())
    return Parts(
        findings=_findings(history, system, table),
        notes=[*notes, Note.ON_PARTS()],
        parts=table,
        failure_modes=modes,
        remedies=remedies,
    )


def _parts(history: History, rows: np.ndarray, modes: pd.DataFrame) -> pd.DataFrame:
    coded, listed = history.coded, history.coded.part_list
    cards, size = coded.cards, len(listed)
    part, visit = cards.part[rows].astype(np.int64), cards.visit[rows]

    def visits(chosen: np.ndarray | slice = slice(None), of: np.ndarray = visit) -> np.ndarray:
        pairs = arrays.distinct_pairs(of[chosen], part[chosen], max(size, 1))
        return np.bincount(pairs[1], minlength=size)

    system = np.full(size, -1)
    system[part] = cards.system[rows]
    exposure = np.array([*map(history.exposure_of, history.systems), history.exposure])[system]
    in_rate, hours = visits(history.counted_visits[visit]), coded.visits.downtime_hours[visit]
    mtbf, low, high = mtbf_interval(exposure, in_rate)
    commonest = modes.drop_duplicates("number").set_index("number")["failure_mode"]
    table = pd.DataFrame(
        {
            "part": listed["name"].to_numpy(),
            "code": listed["code"].to_numpy(),
            "system": np.array([*history.systems, NO_SYSTEM])[system],
            "failures": visits(),
            "vehicles": visits(of=coded.visits.vehicle[visit]),
            "downtime_hours": arrays.known_sum(size, part, hours * coded.downtime_shares[rows]),
            "cost": arrays.known_sum(size, part, cards.cost[rows]),
            "road_calls": visits(cards.road_call[rows]) if cards.road_call.any() else np.nan,
            "mtbf": mtbf,
            "mtbf_low": low,
            "mtbf_high": high,
            "exposure": exposure,
            "usual_failure_mode": commonest.reindex(range(size)).to_numpy(),
        }
    )
    table = table[table["failures"] > 0]
    return table.sort_values(["failures", "cost"], ascending=False, ignore_index=True)


def _words(history: History, rows: np.ndarray, name: str) -> pd.DataFrame:
    """Cards by system, part and word. `share` is of that part's cards that have a word."""
    coded, words = history.coded, history.coded.parts.words(name)
    rows = rows[words.codes[rows] >= 0]
    keys = {"system": coded.cards.system, "number": coded.cards.part, name: words.codes}
    counts = pd.DataFrame({key: values[rows] for key, values in keys.items()}).value_counts()
    found = counts.reset_index(name="cards")
    share = found["cards"] / found.groupby(["system", "number"])["cards"].transform("sum")
    return pd.DataFrame(
        {
            "system": np.array([*history.systems, NO_SYSTEM])[found["system"]],
            "part": coded.names("part", found["number"]).astype(object),
            name: words.categories[found[name]],
            "cards": found["cards"],
            "share": share,
            "number": found["number"],
        }
    )


def _findings(history: History, system: str, table: pd.DataFrame) -> list[Message]:
    said = [Finding.NO_PARTS()]
    if len(table):
        top = table.iloc[0]
        firm = top["failures"] >= FEWEST_FAILURES and top["mtbf"] > 0
        said = [
            Finding.WEAKEST(
                part=top["part"],
                system=top["system"],
                failures=top["failures"],
                mtbf=history.amount(top["mtbf"]) if firm else None,
            )
        ]
    if len(table) > 1 and table["cost"].max() > 0:
        top = table.iloc[table["cost"].argmax()]
        said.append(
            Finding.DEAREST(part=top["part"], system=top["system"], cost=history.money(top["cost"]))
        )
    if (run := road_calls.run_between(history, system)).value > 0:
        said.append(Finding.ROAD_CALLS(run=history.amount(run.value), low=run.low, high=run.high))
    return said
