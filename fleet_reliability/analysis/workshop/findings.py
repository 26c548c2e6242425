"""What the workshop's figures show, and what they leave out."""

import numpy as np

from fleet_reliability.analysis.common import availability
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.common.spells import UNRECORDED, Spells, Stage
from fleet_reliability.analysis.common.work import NO_WORKSHOP, Work
from fleet_reliability.analysis.history import Caveat, History
from fleet_reliability.analysis.workshop.messages import Finding, Note, Phrase
from fleet_reliability.analysis.workshop.results import Workshop
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.messages import Message, counted

# The history's other caveats are about odometers and rates, which play no part here.
_RELEVANT = (
    Caveat.NOT_BEGUN,
    Caveat.GAPS,
    Caveat.ENDED,
    Caveat.INFERRED_SYSTEMS,
    Caveat.INFERRED_KINDS,
    Caveat.UNOBSERVED_VISITS,
    Caveat.FUTURE_RECORDS,
    Caveat.SILENT_VEHICLES,
    Caveat.ORDERS_LEFT_OPEN,
)
_DOING = {
    Stage.QUEUE: Phrase.QUEUE,
    Stage.WORK: Phrase.WORK,
    Stage.PARTS: Phrase.PARTS,
    Stage.APPROVAL: Phrase.APPROVAL,
}


def of(found: Workshop) -> list[Message]:
    totals = found.totals.iloc[0]
    visits, unknown = int(totals["visits"]), int(totals["unknown_visits"])
    if not totals["downtime_hours"] > 0:
        labour = totals["labour_hours"] if totals["labour_hours"] > 0 else None
        return [
            Finding.NO_DOWNTIME(visits=visits, labour=labour) if visits else Finding.NO_VISITS()
        ]
    said = _largest_loss(found)
    if 2 * unknown > visits:
        said.insert(0, Finding.LITTLE_KNOWN(known=visits - unknown, visits=visits))
    if slow := found.slow:
        said.append(
            Finding.SLOW_WORKSHOP(
                workshop=slow.name,
                hours=slow.hours,
                elsewhere=slow.elsewhere,
                stage=slow.stage and _DOING[slow.stage](),
                added=slow.stage_hours,
            )
        )
    if not np.isnan(share := totals["labour_share"]):
        said.append(Finding.LABOUR_SHARE(visits=int(totals["compared_visits"]), share=share))
    return said


def _largest_loss(found: Workshop) -> list[Message]:
    hours = found.stages.set_index("stage")["hours"]
    idle = found.stages[~found.stages["stage"].isin([Stage.WORK, Stage.UNRECORDED])]
    if idle.empty:
        return [Finding.NO_STATUS_HISTORY(hours=found.totals.at[0, "downtime_hours"])]
    if not idle["hours"].any():
        return [Finding.ALL_WORK()]
    lost = idle.iloc[idle["hours"].argmax()]
    stage, covered = Stage(lost["stage"]), 1 - hours.get(Stage.UNRECORDED, 0) / hours.sum()
    part = Phrase.COVERED_DOWNTIME(share=covered, tiny=covered < 0.01)
    said = [
        Finding.LARGEST_LOSS(
            stage=_DOING[stage](),
            hours=lost["hours"],
            share=lost["share"],
            whole=Phrase.ALL_DOWNTIME() if covered > 0.995 else part,
            closed=lost["closed_share"] if lost["closed_share"] > 0.5 else None,
        )
    ]
    if (
        len(idle) > 1
        and (second := idle.nlargest(2, "hours").iloc[1])["hours"] > 0.9 * lost["hours"]
    ):
        said.append(
            Finding.NEARLY_AS_LARGE(stage=_DOING[Stage(second["stage"])](), hours=second["hours"])
        )
    places = found.workshops.set_index("workshop")[stage.column].dropna()
    if len(places) > 1 and places.idxmax() not in (NO_WORKSHOP, found.slow and found.slow.name):
        said.append(
            Finding.MOST_LOST_AT(workshop=places.idxmax(), share=places.max() / places.sum())
        )
    return said


def notes(
    history: History, system: str, work: Work, spells: Spells, found: Workshop
) -> list[Message]:
    visits = work.visits
    closed, timed = ~visits["is_open"], visits["downtime_hours"].notna()
    unworked = visits["labour_hours"].isna()
    piece_visit = history.downtime["visit"].to_numpy()
    concerned = work.share[piece_visit] > 0
    inside = np.bincount(piece_visit, history.downtime["hours"], len(work.share))
    cut_off = (inside > 0) & (history.coded.visits.downtime_hours - inside > 1e-3)
    partial = work.cards["labour_hours"].isna() & ~unworked.to_numpy()[work.cards["row"]]
    unscheduled = spells.timed & ~spells.clock.known[spells.pieces.workshop]
    left_out = [
        Note.STILL_OPEN(count=(~closed).sum()),
        Note.UNKNOWN_LENGTH(count=(closed & ~timed).sum()),
        Note.NO_LABOUR(count=(timed & unworked).sum()),
        Note.ZERO_LABOUR(count=visits["zero_labour"].sum()),
        Note.CARDS_WITHOUT_LABOUR(count=partial.sum()),
        Note.NO_COST(count=(closed & visits["repair"] & visits["cost"].isna()).sum()),
        Note.ACROSS_AN_EDGE(count=(cut_off & (work.share > 0)).sum()),
        Note.NO_STATUS_HISTORY(count=(concerned & (spells.hours[UNRECORDED] > 0)).sum()),
        Note.DATES_ONLY(count=(concerned & ~spells.timed).sum()),
        Note.NO_OPENING_HOURS(count=(concerned & unscheduled).sum()),
    ]
    said = counted(left_out) + availability.notes(history, system)
    said += [Note.DOUBTFUL(finding=each.finding) for each in history.remember(implausible_columns)]
    if found.totals["labour_share"].iloc[0] > 1:
        said.append(Note.SEVERAL_MECHANICS())
    if system != WHOLE_VEHICLE:
        said.append(Note.SYSTEM_SHARE(system=system))
    if not history.selection.whole_fleet:
        said.append(Note.SELECTED_VEHICLES())
    return said + [note for note in history.notes if note.code in _RELEVANT]
