"""What is said of parts."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_PARTS = (
        "No repair card here names a part. Enter the part on the cards to see which are weak."
    )
    NOTHING_BEFORE_CUT = (
        "No vehicle was on record so early in its life. A cut needs odometers, or in-service dates."
    )
    WEAKEST = "{part} ({system}) fails most: {failures:# time|# times}{mtbf:?, once every #|}."
    DEAREST = "{part} ({system}) costs most, at {cost}."
    ROAD_CALLS = (
        "A vehicle breaks down on the road about every {run} ({low:about2} to {high:about2})."
    )
    INTERVALS = (
        "Replacing before failure pays in {count:# case|# cases}, most of all for "
        "{item}{environment:? at #|} after about {age:about2}."
    )
    NEEDS_COSTS = (
        "{items:list3} {items:wears|wear} out. Set the cost of a breakdown to get intervals."
    )
    NO_INTERVALS = "Nothing here is worth replacing before it fails, as far as the records show."


class Note(Template):
    NO_PART = "Left out, with no part named: {count} of {cards:# repair card|# repair cards}."
    LONGEST_LISTED = "The table of {what} has the {listed} commonest."
    ON_PARTS = (
        "A part's MTBF is the running of all vehicles that have its system, over the visits for "
        "that part. Downtime is its cards' share of those visits."
    )
    ON_INTERVALS = (
        "Each environment is fitted on its own, as a mix of hard and easy ones hides wear. An age "
        "counts from the last replacement, planned or not."
    )
    METHOD = (
        "Parts are ranked by the visits in which a corrective card names them, with the downtime "
        "and cost of those cards. Limits of the MTBF are exact Poisson ones."
    )
