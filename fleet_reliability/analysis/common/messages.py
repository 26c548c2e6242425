"""What several analyses say alike."""

from fleet_reliability.text.messages import Message, Template

_WIDE = 2  # as with a mean of under about 35 failures


class Shared(Template):
    NO_RECORDS = "There are no records in this selection."
    NO_DISTANCE = "A rate by distance needs two odometer readings of a vehicle; days need none."
    NO_TIME = (
        "A failure rate needs a second record of a vehicle, or the date its observation began."
    )
    NOT_FITTED = "None of these vehicles is taken to have {system}. Settings can change that."
    MINOR_SYSTEMS = (
        "Only the {most} systems that fail most are analysed here, not the other {count}. Choose "
        "one to see it. If they are parts or descriptions, import that column as such."
    )
    FEW_NAMED = (
        "Only {named} of {cards} repair cards {named:names|name} a system, so the systems are not "
        "ranked and their rates are too low. Assign systems on the Data quality page."
    )
    ROUNDED = (
        "Dates known only to the {month:?month|day} make short runs look rare, which would pass "
        "for wear-out. The records cannot tell whether the risk changes with use."
    )
    INTERVAL = "{low:about2} to {high:about2}"
    AGE_UNKNOWN = (
        "Age counts from the first record where there is no in-service date: {count:# vehicle|# "
        "vehicles}."
    )
    FAILING_FASTER = (
        "{system:?# failures|Failures} come faster as time goes on: on the same vehicle, the later "
        "runs between failures are {change:percent} shorter than the earlier ones."
    )
    FAILING_SLOWER = (
        "{system:?# failures|Failures} come more slowly as time goes on: on the same vehicle, the "
        "later runs between failures are {change:percent} longer than the earlier ones."
    )
    TREND_SPOILS_FIT = (
        "{trend} One life distribution does not describe them all: read the fit as an average of "
        "the past, or choose a shorter period."
    )
    NO_TIME_IN_SERVICE = "Availability is not given, as no time in service is on record yet."
    NO_AVAILABILITY = (
        "Availability is not given, as the downtime of {unknown} of {visits:# visit|# visits} is "
        "unknown."
    )
    NO_REAL_AVAILABILITY = (
        "The downtime of {unknown} of {visits:# visit|# visits} is unknown. Operational "
        "availability leaves them out, and real availability is not given, as too few planned "
        "visits are timed."
    )
    AVAILABILITY_AT_MOST = (
        "Availability is an upper limit: it leaves out {unknown} of {visits:# visit|# visits}, of "
        "unknown downtime."
    )
    ANY_OF_SEVERAL = (
        "A vehicle has {fitted:?#|several}, so this is the run between any two failures, not the "
        "life of one.{life:? Each lasts roughly {life.value:about2} ({life.low:about2} to "
        "{high:about2}).|} Enter positions on the cards{fitted:?|, or the number fitted,} to see "
        "that life."
    )
    ZERO_HOURS = (
        "{share:percent} of the labour hours are zero{paid:?, # of them beside a labour cost|}."
    )
    ZERO_COSTS = "{share:percent} of the costs are zero."
    HUGE_HOURS = "Over {most} labour hours: {count:# card|# cards}."


def no_exposure(axis: str) -> Message:
    """What to enter, when records exist but no running does."""
    return Shared.NO_DISTANCE() if axis == "distance" else Shared.NO_TIME()


def interval_if_wide(low: float, high: float) -> Message | None:
    """To follow a figure that would be taken as firmer than it is."""
    return Shared.INTERVAL(low=low, high=high) if high > _WIDE * low else None
