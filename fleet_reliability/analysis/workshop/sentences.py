"""The workshop's figures in words, and what they leave out."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import availability
from fleet_reliability.analysis.common.implausible import doubts
from fleet_reliability.analysis.common.spells import UNRECORDED, Spells
from fleet_reliability.analysis.common.work import Work
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.wording import about, count, percent
from fleet_reliability.analysis.workshop.labour import NO_WORKSHOP
from fleet_reliability.analysis.workshop.losses import SlowWorkshop
from fleet_reliability.records.fields import WHOLE_VEHICLE

_Tables = dict[str, pd.DataFrame]
_RELEVANT = ("Left out, as dated", "Silent for", "Taken as left open")
_DOING = {
    "queue": "queueing before work starts",
    "work": "the work itself",
    "waiting_for_parts": "waiting for parts",
    "waiting_for_approval": "waiting for approval",
}


def summary(tables: _Tables, slow: SlowWorkshop | None) -> str:
    totals = tables["totals"].iloc[0]
    if not totals["visits"] and not totals["downtime_hours"] > 0:
        return "No vehicle was in a workshop in this selection."
    if not totals["downtime_hours"] > 0:
        worked = totals["labour_hours"]
        took = f", with {about(worked)} h of labour" if worked > 0 else ""
        return (
            f"There {'was' if totals['visits'] == 1 else 'were'} "
            f"{count(int(totals['visits']), 'visit')}{took}, but no downtime is known. "
            "To see where the time goes, run jobs through the work order board, or give each "
            "card its times in and out or its hours off the road."
        )
    few = ""
    if 2 * totals["unknown_visits"] > totals["visits"]:
        known = int(totals["visits"] - totals["unknown_visits"])
        few = f"Downtime is known for only {known:,} of {count(int(totals['visits']), 'visit')}."
    return " ".join(filter(None, [few, _largest_loss(tables, slow), _slow(slow), _repairs(tables)]))


def _largest_loss(tables: _Tables, slow: SlowWorkshop | None) -> str:
    stages = tables["stages"].set_index("stage")
    idle = stages.drop(["work", "unrecorded"], errors="ignore")
    if idle.empty:
        down = wording.number(tables["totals"].at[0, "downtime_hours"])
        return (
            f"The recorded downtime is {down} h. No order has a status history, which would "
            "tell queueing from work and waiting."
        )
    if not idle["hours"].any():
        return "All the downtime with a status history was spent on the work itself."
    stage = idle["hours"].idxmax()
    of = "downtime"
    if "unrecorded" in stages.index:
        covered = 1 - stages.at["unrecorded", "hours"] / stages["hours"].sum()
        part = percent(covered) if covered >= 0.01 else "small part"
        of = of if covered > 0.995 else f"the {part} of downtime that has a status history"
    places = tables["workshops"].set_index("workshop")[f"{stage}_hours"].dropna()
    where = ""
    if len(places) > 1 and places.idxmax() not in (NO_WORKSHOP, slow and slow.name):
        where = f" {places.idxmax()} has the most ({percent(places.max() / places.sum())})."
    shut = idle.at[stage, "closed_share"]
    when = f", {percent(shut)} of it outside opening hours" if shut > 0.5 else ""
    return (
        f"The largest loss is {_DOING[stage]}: {about(idle.at[stage, 'hours'])} h, or "
        f"{percent(idle.at[stage, 'share'])} of {of}{when}.{where}"
    )


def _slow(slow: SlowWorkshop | None) -> str:
    if slow is None:
        return ""
    cause = ""
    if slow.stage:
        cause = f", chiefly through {_DOING[slow.stage]} ({about(slow.stage_hours, 2)} h more)"
    return (
        f"{slow.name} is slow: a repair there takes {about(slow.hours, 2)} h against "
        f"{about(slow.elsewhere, 2)} h elsewhere{cause}."
    )


def _repairs(tables: _Tables) -> str:
    totals = tables["totals"].iloc[0]
    if np.isnan(totals["labour_share"]):
        return ""
    return (
        f"Over {count(int(totals['compared_visits']), 'closed visit')}, labour comes to "
        f"{percent(totals['labour_share'])} of the time off the road."
    )


def notes(history: History, system: str, work: Work, spells: Spells, tables: _Tables) -> list[str]:
    visits, totals = work.visits, tables["totals"].iloc[0]
    closed, timed = ~visits["is_open"], visits["downtime_hours"].notna()
    unworked = visits["labour_hours"].isna()
    piece_visit = history.downtime["visit"].to_numpy()
    concerned = work.share[piece_visit] > 0
    inside = np.bincount(piece_visit, history.downtime["hours"], len(work.share))
    whole = history.timeline.visits["downtime_hours"].to_numpy()
    partial = work.cards["labour_hours"].isna() & ~unworked.to_numpy()[work.cards["row"]]
    counts = (
        (
            (~closed).sum(),
            "visit",
            "Still open, and so left out of MTTR, cost per repair and the labour share. Unless it "
            "seems forgotten, such a visit's downtime runs to the latest record",
        ),
        (
            (closed & ~timed).sum(),
            "closed visit",
            "Of unknown length (no closing time, in and out on one date, or no time at all), and "
            "so left out of downtime, MTTR and the labour share",
        ),
        (
            (timed & unworked).sum(),
            "closed visit",
            "Without labour hours, and so left out of the labour share",
        ),
        (visits["zero_labour"].sum(), "visit", "With zero labour hours, taken as not recorded"),
        (partial.sum(), "card", "Without labour hours, in a visit that counts its other cards'"),
        (
            (closed & visits["repair"] & visits["cost"].isna()).sum(),
            "repair",
            "Without a cost, and so left out of the cost per repair",
        ),
        (
            ((inside > 0) & (whole - inside > 1e-3) & (work.share > 0)).sum(),
            "visit",
            "Across an edge of the selection. Downtime counts the part inside; labour, MTTR and "
            "the labour share count a visit whole, where it opened",
        ),
        (
            (concerned & (spells.hours[UNRECORDED] > 0)).sum(),
            "work order",
            "With downtime that no status history covers, which is not split into stages",
        ),
        (
            (concerned & ~spells.timed).sum(),
            "work order",
            "With dates but no clock times, and so left out of bay occupancy and opening hours",
        ),
        (
            (concerned & spells.timed & ~spells.clock.known[spells.pieces.workshop]).sum(),
            "work order",
            "Without a workshop that has opening hours, and so left out of downtime in opening "
            "hours, while bay occupancy counts them around the clock",
        ),
    )
    found = [f"{what}: {count(int(number), noun)}." for number, noun, what in counts if number]
    found += availability.notes(history, system)
    found += [f"Doubtful data: {each.finding}" for each in history.remember(doubts)]
    if totals["labour_share"] > 1:
        found.append("Labour can exceed downtime when several mechanics work at once.")
    if system != WHOLE_VEHICLE:
        found.append(
            f"{system} has its share of each visit's downtime: by labour hours, or else by the "
            "number of cards. Bay occupancy is that of all systems."
        )
    if history.selection.environment or history.selection.model:
        found.append("Bay occupancy counts the selected vehicles only.")
    # The history's other notes are about odometers and rates, which play no part here.
    return found + [note for note in history.notes if note.startswith(_RELEVANT)]
