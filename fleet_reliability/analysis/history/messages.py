"""What a history covers, leaves out or estimates."""

from fleet_reliability.text.messages import Template


class Scope(Template):
    SYNTHETIC = "Synthetic data"
    PERIOD = "{first} to {last}"
    EMPTY = "No records"


class Caveat(Template):
    OPENING_FAILURES = (
        "Counted in totals but not in rates, as the record that opens observation: "
        "{count:# failure|# failures}."
    )
    UNOBSERVED_VISITS = (
        "Left out, as dated before observation began or after retirement: {count:# visit|# visits}."
    )
    FUTURE_RECORDS = "Left out, as dated in the future: {count:# record|# records}."
    SILENT_VEHICLES = (
        "Silent for over {days} days, and observed to the last record only: "
        "{count:# vehicle|# vehicles}."
    )
    CARDS_WITHOUT_SYSTEM = (
        "Without a system, and counted for the whole vehicle only: "
        "{count:# corrective card|# corrective cards}."
    )
    ORDERS_LEFT_OPEN = (
        "Taken as left open by mistake, with unknown downtime: {count:# work order|# work orders}."
    )
    OTHER_UNIT = (
        "Left out of rates (but not by days), as engine hours and distance do not add up: "
        "{count:# vehicle|# vehicles}."
    )
    UNMEASURED_FAILURES = (
        "Left out of rates (but not by days), as not between two odometer readings: "
        "{count:# failure|# failures}."
    )
    INTERPOLATED = "Odometer interpolated from its neighbours: {count:# failure|# failures}."
    IMPLAUSIBLE_ODOMETERS = "Set aside as implausible: {count:# odometer value|# odometer values}."
    BRIDGED_STEPS = (
        "Taken as an unrecorded meter change, and bridged at the usual daily use: "
        "{count:# lasting odometer step|# lasting odometer steps}."
    )
