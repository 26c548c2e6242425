"""What a history covers, leaves out or estimates."""

from fleet_reliability.text.messages import Template


class Scope(Template):
    SYNTHETIC = "Synthetic data"
    PERIOD = "{first} to {last}"
    GAPS = "without {count:# gap|# gaps} in the records"
    UP_TO = "each vehicle's first {limit:exact}"
    UP_TO_MONTHS = "each vehicle's first {limit:exact} months"
    EMPTY = "No records"


class Phrase(Template):
    NOT_FITTED = "{system} on {models:list3}"
    SHARE_FOR = "{share:percent} for {system}"
    MTBF_TOO_LONG = (
        "So a system's MTBF may be too long: by {evenly:percent} if they are spread like the "
        "rest, and at worst by {worst}{smaller:?, or more for a system that fails less|}."
    )


class Caveat(Template):
    NOT_BEGUN = (
        "The records begin on {day}. The time before is left out{visits:?, with its "
        "{visits:# visit|# visits}|}."
    )
    GAPS = (
        "Left out, as {periods:a gap|gaps} in the records: {periods:list3}{visits:?, with "
        "{visits:# visit|# visits}|}."
    )
    ENDED = (
        "The records end on {day}. The time after is left out{visits:?, with its "
        "{visits:# visit|# visits}|}."
    )
    MONTH_ONLY = "Failures are dated only to the month, so short runs between them cannot be seen."
    MONTHS_MERGED = (
        "Cards of one vehicle and month count as one failure unless an order number or an odometer "
        "tells them apart, so failures may be up to {share:percent} more frequent than shown."
    )
    INFERRED_SYSTEMS = (
        "The system is inferred from the text on {count:# repair card|# repair cards}, "
        "{share:percent} of those that have one."
    )
    INFERRED_KINDS = "No failure, by a kind of work inferred from the text: {count:# card|# cards}."
    TAKEN_AS_GONE = (
        "Taken to have left without a retirement date, judged by each one's usual wait between "
        "records: {count:# vehicle|# vehicles}."
    )
    UNLISTED = (
        "Vehicles are known from their cards alone. Any that never came in are missing, so the "
        "fleet may be more reliable than shown: import the list of vehicles."
    )
    DISTANCE_ESTIMATED = (
        "{share:percent} of the distance lies beyond the odometer values, and is estimated at the "
        "vehicles' usual pace. Readings would make it exact."
    )
    NOT_FITTED = (
        "Taken as not fitted, and so giving no exposure: {systems:clauses}{more:?; and # more|}."
    )
    OPENING_FAILURES = (
        "Counted in totals but not in rates, as the record that opens observation: "
        "{count:# failure|# failures}."
    )
    UNOBSERVED_VISITS = (
        "Left out, as dated before observation began or after retirement: {count:# visit|# visits}."
    )
    FUTURE_RECORDS = "Left out, as dated in the future: {count:# record|# records}."
    SILENT_VEHICLES = (
        "Silent for over {days} days, and no longer counted as in service: "
        "{count:# vehicle|# vehicles}."
    )
    CARDS_WITHOUT_SYSTEM = (
        "Without a system, and counted for the whole vehicle only: "
        "{count:# corrective card|# corrective cards}.{doubt:? #|}"
    )
    ORDERS_LEFT_OPEN = (
        "Taken as left open by mistake, with unknown downtime: {count:# work order|# work orders}."
    )
    OTHER_UNIT = (
        "Left out of rates (but not by days), as engine hours and distance do not add up: "
        "{count:# vehicle|# vehicles}."
    )
    UNMEASURED_FAILURES = (
        "Left out of rates (but not by days), as no odometer value tells their distance: "
        "{count:# failure|# failures}."
    )
    INTERPOLATED = (
        "Odometer estimated from the vehicle's other values: {count:# failure|# failures}."
    )
    IMPLAUSIBLE_ODOMETERS = "Set aside as implausible: {count:# odometer value|# odometer values}."
    BRIDGED_STEPS = (
        "Taken as an unrecorded meter change, and bridged at the usual daily use: "
        "{count:# lasting odometer step|# lasting odometer steps}."
    )
