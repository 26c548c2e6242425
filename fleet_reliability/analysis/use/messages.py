"""What the analysis of use says."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    RUNS = "A vehicle runs {daily} a day{uses:?, with #|}."
    NO_DISTANCE = "Distance, fuel and oil need two odometer readings of a vehicle."
    NO_CONSUMPTION = "Enter fuel and oil with the readings to compare them."
    OUT_OF_LINE = "Out of line on {fluid}: {vehicles:list3}."
    IDLE = "{count:# vehicle is|# vehicles are} nearly idle."
    AVAILABLE = (
        "Availability is {share:percent1}, and {spares:?{spares:# spare vehicle covers|# spare "
        "vehicles cover}|no spare vehicle is needed for} {chance:percent} of the time."
    )


class Phrase(Template):
    FUEL = "fuel at {amount} per 100 {unit:unit}"
    OIL = "oil at {amount:about2} per 1,000 {unit:unit}"


class Note(Template):
    ON_CONSUMPTION = (
        "Fuel and oil are in the unit that they were entered in. Each amount is set against the "
        "distance since the reading before; one left empty is unknown, not zero."
    )
    ON_INDEX = (
        "The adaptation index is the least consumption over each group's, or its distance over "
        "the greatest. It does not allow for the mix of models, as 'times its like' does."
    )
    SLIPS = "Left out, as over five times the vehicle's usual: {count:# amount|# amounts} of fuel."
    ON_IDLE = (
        "Idle is under {share:percent} of its model's usual distance, in its last {days} days of "
        "readings."
    )
    ON_SPARES = "Spare vehicles are those off the road at once, day and night, in the last year."
    WHOLE_VEHICLES = "Use is that of whole vehicles, whatever system is chosen."
    METHOD = (
        "Distance a day is the measured distance over the calendar days between readings. "
        "Consumption is the fuel or oil on the readings over the distance that they cover. "
        "Availability is the share of calendar time outside the workshop."
    )
