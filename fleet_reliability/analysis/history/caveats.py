"""What a history leaves out or estimates, in words."""

import numpy as np

from fleet_reliability.analysis.history import observation
from fleet_reliability.analysis.history.window import Window
from fleet_reliability.analysis.wording import count
from fleet_reliability.records.fields import CORRECTIVE


def notes(window: Window) -> list[str]:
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
    found = [
        (
            opening.sum(),
            "failure",
            "Counted in totals but not in rates, as the record that opens observation",
        ),
        (
            unobserved.sum(),
            "visit",
            "Left out, as dated before observation began or after retirement",
        ),
        (timeline.set_aside, "record", "Left out, as dated in the future"),
        (
            (window.silent & present).sum(),
            "vehicle",
            f"Silent for over {quiet} days, and observed to the last record only",
        ),
        (
            unnamed[window.cards].sum(),
            "corrective card",
            "Without a system, and counted for the whole vehicle only",
        ),
        (
            (timeline.orders["left_open"] & selected[timeline.orders["visit"]]).sum(),
            "work order",
            "Taken as left open by mistake, with unknown downtime",
        ),
    ]
    if window.axis == "distance":
        points = timeline.points
        theirs = present[points["vehicle"]]
        other_unit = np.isnan(window.factor)
        unmeasured = selected & failure & ~window.counted & ~opening & ~other_unit[window.vehicle]
        found += [
            (
                (other_unit & present).sum(),
                "vehicle",
                "Left out of rates (but not by days), as engine hours and distance do not add up",
            ),
            (
                unmeasured.sum(),
                "failure",
                "Left out of rates (but not by days), as not between two odometer readings",
            ),
            (
                (selected & failure & timeline.visits["interpolated"]).sum(),
                "failure",
                "Odometer interpolated from its neighbours",
            ),
            ((theirs & points["outlier"]).sum(), "odometer value", "Set aside as implausible"),
            (
                (theirs & points["bridged"]).sum(),
                "lasting odometer step",
                "Taken as an unrecorded meter change, and bridged at the usual daily use",
            ),
        ]
    return [f"{what}: {count(int(number), noun)}." for number, noun, what in found if number]
