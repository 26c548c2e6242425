"""What a history leaves out or estimates, counted."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import set_aside
from fleet_reliability.analysis.history.in_service import SILENT_DAYS
from fleet_reliability.analysis.history.messages import Caveat, Phrase, Scope
from fleet_reliability.analysis.history.recording import Why
from fleet_reliability.analysis.history.window import Window
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY, to_moments, to_seconds
from fleet_reliability.text.messages import Message, counted
from fleet_reliability.text.spelling import in_order

_WORTH_SAYING, _MUCH_TOO_LONG = 0.03, 0.15
_MOST_NAMED, _MAIN_SYSTEMS = 8, 5


def notes(window: Window) -> list[Message]:
    timeline, vehicles = window.timeline, window.timeline.vehicles
    selected = window.stay >= 0
    failure = timeline.visits["failure"].to_numpy()
    present = np.zeros(len(vehicles), dtype=bool)
    present[window.stays["vehicle"]] = True
    opening = selected & failure & timeline.opens_observation(window.axis)
    quiet = timeline.snapshot.settings.silent_after_days or SILENT_DAYS
    left_open = selected[timeline.orders["visit"].to_numpy()[timeline.orders["left_open"]]]
    found = [
        Caveat.OPENING_FAILURES(count=opening.sum()),
        Caveat.UNOBSERVED_VISITS(count=_unobserved(window)),
        Caveat.FUTURE_RECORDS(count=timeline.set_aside),
        Caveat.SILENT_VEHICLES(count=(window.silent & present).sum(), days=quiet),
        Caveat.TAKEN_AS_GONE(count=(present & (vehicles["left"] < window.end)).sum()),
        _without_system(window),
        Caveat.ORDERS_LEFT_OPEN(count=left_open.sum()),
    ]
    if window.axis == "distance":
        points = timeline.points
        outliers, bridged = (
            present[points["vehicle"].to_numpy()[points[name]]] for name in ("outlier", "bridged")
        )
        other_unit = np.isnan(window.factor)
        unmeasured = ~other_unit[window.vehicle[selected & failure & ~window.counted & ~opening]]
        found += [
            Caveat.OTHER_UNIT(count=(other_unit & present).sum()),
            Caveat.UNMEASURED_FAILURES(count=unmeasured.sum()),
            Caveat.INTERPOLATED(count=(selected & failure & timeline.visits["interpolated"]).sum()),
            Caveat.IMPLAUSIBLE_ODOMETERS(count=outliers.sum()),
            Caveat.BRIDGED_STEPS(count=bridged.sum()),
        ]
    return [
        *_gaps(window),
        *_months(window),
        *_inferred(window),
        *counted(found),
        *_estimates(window),
        *_not_fitted(window),
    ]


def on_scope(window: Window) -> list[Message]:
    """Of the notes, those on what a total leaves out or infers. They are quick to find."""
    gaps = [each for each in _gaps(window) if each.code is not Caveat.NOT_BEGUN]
    return [*gaps, *_inferred(window), *_not_fitted(window)]


def _unobserved(window: Window) -> int:
    """The period's visits from before or after their vehicles' observation."""
    timeline, vehicle = window.timeline, np.arange(len(window.vehicle_end))

    def visits(since: np.ndarray, until: np.ndarray) -> int:
        first, stop = (timeline.first_visits(vehicle, each) for each in (since, until))
        return int(np.maximum(stop - first, 0).sum())

    if np.isnan(window.end):
        return 0
    since, end = np.full(len(vehicle), window.since), np.full(len(vehicle), window.end)
    start = timeline.vehicles["start"].to_numpy()
    return visits(since, end) - visits(np.fmax(since, start), np.fmin(end, window.vehicle_end))


def _gaps(window: Window) -> list[Message]:
    """The stretches of the chosen period that are left out."""
    if not window.gaps:
        return []
    timeline, found = window.timeline, []
    gaps = set_aside.gaps(timeline)
    gaps = gaps[to_seconds(gaps["to"]) + DAY > window.since]
    leading, trailing = (gaps[gaps["why"] == why] for why in (Why.NOT_BEGUN, Why.ENDED))
    inside = gaps.drop([*leading.index, *trailing.index])
    inside = inside[to_seconds(inside["from"]) < window.end]
    if len(leading):
        day = pd.Timestamp(to_moments([timeline.recording.begin])[0]).date()
        found.append(Caveat.NOT_BEGUN(day=day, visits=leading["visits"].sum()))
    if len(inside):
        days = zip(inside["from"].dt.date, inside["to"].dt.date, strict=True)
        periods = [Scope.PERIOD(first=first, last=last) for first, last in days]
        found.append(Caveat.GAPS(periods=periods, visits=inside["visits"].sum()))
    last = next(gap.start for gap in window.gaps if gap.why is Why.ENDED)
    if window.end > last or (len(trailing) and window.end > timeline.recording.end):
        day = pd.Timestamp(to_moments([timeline.recording.end])[0]).date()
        found.append(Caveat.ENDED(day=day, visits=trailing["visits"].sum()))
    return found


def _months(window: Window) -> list[Message]:
    visits, cards = window.timeline.visits, window.timeline.cards
    failure = (window.stay >= 0) & visits["failure"].to_numpy()
    rounded = failure & visits["month_only"].to_numpy()
    if 4 * rounded.sum() <= failure.sum():
        return []
    unmetered = rounded & (visits["interpolated"] | visits["distance"].isna()).to_numpy()
    repairs = (unmetered[cards["visit"]] & (cards["kind"] == CORRECTIVE)).sum()
    more = (repairs - unmetered.sum()) / failure.sum()
    return [Caveat.MONTH_ONLY(), *[Caveat.MONTHS_MERGED(share=more)] * bool(more > _WORTH_SAYING)]


def _without_system(window: Window) -> Message:
    """The repairs that count for no system, and how far that may lengthen the systems' MTBFs."""
    cards, names = window.timeline.cards, window.timeline.names("systems")
    repairs = window.has_card & (cards["kind"].to_numpy() == CORRECTIVE)
    count, doubt = np.count_nonzero(repairs & (cards["system"].to_numpy() < 0)), None
    if count:
        visit, system = (cards[name].to_numpy()[repairs] for name in ("visit", "system"))
        in_rate = window.counted[visit]
        named = in_rate & (system >= 0)
        failing = arrays.distinct_pairs(visit[named], system[named], len(names))[1]
        failures = np.bincount(failing)
        # A system fails at most once in a visit.
        lost = np.count_nonzero(np.bincount(visit[in_rate & ~named]))
        ranked = np.argsort(-failures, kind="stable")[: np.count_nonzero(failures)]
        main = ranked[:_MAIN_SYSTEMS]
        many = count > _WORTH_SAYING * np.count_nonzero(repairs)
        # Few for the fleet may still be many for one system.
        if lost and len(main) and (many or lost > max(_MUCH_TOO_LONG * failures[main[-1]], 1)):
            doubt = Phrase.MTBF_TOO_LONG(
                evenly=lost / len(failing),
                worst=[
                    Phrase.SHARE_FOR(share=lost / failures[each], system=names[each])
                    for each in dict.fromkeys(main[[0, -1]])
                ],
                smaller=len(ranked) > _MAIN_SYSTEMS,
            )
    return Caveat.CARDS_WITHOUT_SYSTEM(count=count, doubt=doubt)


def _inferred(window: Window) -> list[Message]:
    cards = window.timeline.cards
    if not (cards["system_inferred"].any() or cards["kind_inferred"].any()):
        return []
    rows = window.cards
    repair, named = (
        cards["kind"].to_numpy()[rows] == CORRECTIVE,
        cards["system"].to_numpy()[rows] >= 0,
    )
    systems = (cards["system_inferred"].to_numpy()[rows] & repair).sum()
    kinds = (cards["kind_inferred"].to_numpy()[rows] & ~repair).sum()
    share = systems / max((repair & named).sum(), 1)
    return counted(
        [Caveat.INFERRED_SYSTEMS(count=systems, share=share), Caveat.INFERRED_KINDS(count=kinds)]
    )


def _estimates(window: Window) -> list[Message]:
    timeline, vehicles, found = window.timeline, window.timeline.vehicles, []
    unlisted = vehicles[["stated_start", "in_service"]].isna().all(axis=None)
    if unlisted and vehicles["first_record"].notna().all() and timeline.snapshot.readings.empty:
        once = np.bincount(window.vehicle, minlength=len(vehicles)) == 1
        found += [Caveat.UNLISTED()] * bool(once.sum() > max(_WORTH_SAYING * len(once), 1))
    if window.axis == "distance" and (
        whole := (window.spans["exit"] - window.spans["entry"]).sum()
    ):
        vehicle, start, end = (
            window.spans[name].to_numpy() for name in ("vehicle", "start", "end")
        )
        read = timeline.distance.at(vehicle, end) - timeline.distance.at(
            vehicle, start, before=True
        )
        if (share := 1 - np.nansum(read * window.factor[vehicle]) / whole) >= 0.01:
            found.append(Caveat.DISTANCE_ESTIMATED(share=share))
    return found


def _not_fitted(window: Window) -> list[Message]:
    timeline, fitment = window.timeline, window.timeline.fitment
    present = fitment.model[window.stays["vehicle"]]
    lacks = fitment.lacks & (np.bincount(present, minlength=len(fitment.models)) > 0)
    missing = [
        Phrase.NOT_FITTED(system=system, models=in_order(fitment.models[models]))
        for system, models in zip(timeline.names("systems"), lacks, strict=True)
        if models.any()
    ]
    named = Caveat.NOT_FITTED(systems=missing[:_MOST_NAMED], more=len(missing[_MOST_NAMED:]))
    return [named] * bool(missing)
