"""What the overview says."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    FAILURES = (
        "{vehicles:# vehicle|# vehicles} had {failures} {system:?# |}{failures:failure|failures}."
    )
    NONE_COUNTED = "None counts towards a rate in {exposure}."
    FEW_COUNTED = "Only {counted} followed recorded running."
    TOO_FEW = (
        "That is too few for a firm rate: anything from {low:about2} to {high:about2} between "
        "failures."
    )
    MTBF = "A vehicle runs about {mtbf} between them{interval:? (#)|}."
    LEADERS = "{first:capital}{rest:?; {rest:clauses}|}."
    RISING = (
        "{system}: {failures} failures since {since}, {ratio:fixed1} times the rate of the year "
        "before.{season_unseen:? No earlier year shows whether it is the season.|}"
    )
    RISING_FROM_NONE = (
        "{system}: {failures} failures since {since}, after none in the year before."
        "{season_unseen:? No earlier year shows whether it is the season.|}"
    )
    LATE_ORDERS = (
        "{count:# work order|# work orders} open for a week or more. The oldest, on {vehicle}, was "
        "{days} days old on {day}."
    )
    SILENT_VEHICLES = "{count:# vehicle|# vehicles} with no recent record: retired?"
    BAD_ODOMETERS = "{count:# odometer value|# odometer values} that cannot be right."
    CARDS_WITHOUT_SYSTEM = "{count:# repair card|# repair cards} without a system."


class Phrase(Template):
    MOST_FAILURES = "most failures: {systems:list2}"
    MOST_DOWNTIME = "most repair downtime: {systems:list2}"
    HIGHEST_COST = "highest repair cost: {systems:list2}"
    COMPARED = "Figures for {recent}{previous:?, against #|}"
    ALL_RECORDS = "All records: {value}."
    CLEAR_CHANGE = "More than chance."
    UNCLEAR_CHANGE = "Could be chance."
    MTBF_TITLE = "{by_distance:?Distance|Time} between failures"
    COST_TITLE = "Cost per {by_days:?vehicle-day|{unit}}"
    DOWNTIME_TITLE = "Downtime"
    OPEN_ORDERS_TITLE = "Open orders"


class Note(Template):
    COSTS_MISSING = "Costs leave out {count:# card|# cards} with no cost."
    DOWNTIME_MISSING = "Downtime leaves out {count:# visit|# visits} of unknown length."
    ZERO_COSTS = (
        "Cost is not compared with the period before, as the cards that cost nothing went from "
        "{before:percent} to {recent:percent}. A zero often means that the cost is not yet known."
    )
    METHOD = (
        "A failure is a workshop visit with a corrective card. Use between failures is all "
        "observed running, that of vehicles which never failed included, divided by the failures. "
        "Overlapping orders count once in downtime, which a visit's cards share by labour."
    )
