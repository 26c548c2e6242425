"""What a history leaves out or estimates, counted."""

import numpy as np

from fleet_reliability.analysis.history import observation
from fleet_reliability.analysis.history.messages import Caveat
from fleet_reliability.analysis.history.window import Window
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.text.messages import Message, counted


def notes(window: Window) -> list[Message]:
    timeline, vehicles = window.timeline, window.timeline.vehicles
    selected = window.stay >= 0
    failure = timeline.visits["failure"].to_numpy()
    present = np.zeros(len(vehicles), dtype=bool)
    present[window.stays["vehicle"]] = True
    opening = selected & failure & observation.opens_observation(timeline, window.axis)
    in_period = (window.opened >= window.since) & (window.opened < window.end)
    unobserved = in_period & (
        (window.opened < vehicles["start"].to_numpy()[window.vehicle])
        | (window.opened >= window.vehicle_end[window.vehicle])
    )
    cards = timeline.cards
    unnamed = (cards["system"].to_numpy() < 0) & (cards["kind"].to_numpy() == CORRECTIVE)
    quiet = timeline.snapshot.settings.silent_after_days
    left_open = timeline.orders["left_open"] & selected[timeline.orders["visit"]]
    found = [
        Caveat.OPENING_FAILURES(count=opening.sum()),
        Caveat.UNOBSERVED_VISITS(count=unobserved.sum()),
        Caveat.FUTURE_RECORDS(count=timeline.set_aside),
        Caveat.SILENT_VEHICLES(count=(window.silent & present).sum(), days=quiet),
        Caveat.CARDS_WITHOUT_SYSTEM(count=unnamed[window.cards].sum()),
        Caveat.ORDERS_LEFT_OPEN(count=left_open.sum()),
    ]
    if window.axis == "distance":
        points = timeline.points
        theirs = present[points["vehicle"]]
        other_unit = np.isnan(window.factor)
        unmeasured = selected & failure & ~window.counted & ~opening & ~other_unit[window.vehicle]
        found += [
            Caveat.OTHER_UNIT(count=(other_unit & present).sum()),
            Caveat.UNMEASURED_FAILURES(count=unmeasured.sum()),
            Caveat.INTERPOLATED(count=(selected & failure & timeline.visits["interpolated"]).sum()),
            Caveat.IMPLAUSIBLE_ODOMETERS(count=(theirs & points["outlier"]).sum()),
            Caveat.BRIDGED_STEPS(count=(theirs & points["bridged"]).sum()),
        ]
    return counted(found)
