"""What the list of actions says."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    FIRST = "{count:# action|# actions}{several:?. The first|}: {finding}{stake:? #|}"
    NOTHING = "Nothing stands out beyond chance."
    TOO_FEW = "With {failures:# failure|# failures}, little could stand out beyond chance yet."
    SPENT = "The cards{day:? of the 12 months to #|} add up to {cost}{dearest:?. Dearest: #|}."
    DUE_SOON = "{count:# service is|# services are} due within {days} days."
    OUTCOMES = "Of {done:# action|# actions} marked done, {worked} clearly worked."

    REPEATS = (
        "About {share:percent} of {system:?# |}repairs do not hold for {days} days, beyond what "
        "chance explains."
    )
    REPEATS_OF = (
        "Repairs {mechanic:?by|at} {name} come back {ratio:fixed1} times as often as others'."
    )
    HARD_ENVIRONMENT = (
        "{system:?# failures|Failures} at {environment} are {ratio:?{ratio:fixed1} times as "
        "frequent as {alike:?on like vehicles |}elsewhere|frequent, and unknown elsewhere}"
        "{doubt:?, but the vehicles may not be comparable|}."
    )
    PROBLEM_VEHICLE = (
        "Vehicle {vehicle} fails {ratio:fixed1} times as often as {alike:?its like|the others}."
    )
    SLOW_WORKSHOP = (
        "A repair at {workshop} takes {hours:about2} hours, where like jobs elsewhere take "
        "{elsewhere:about2}."
    )
    WEARS_OUT = "{system} wears out, and its failures cost more than planned work."
    PAST_ITS_LIFE = (
        "Vehicle {vehicle} is {age:about2} years old, past its economic life of {years:about2}."
    )
    CONSUMPTION = (
        "Vehicle {vehicle} uses {ratio:fixed2} times the {fluid} of its like, about {extra:about2} "
        "more a year."
    )
    OVERDUE_SERVICES = (
        "{count:# service is|# services are} overdue{several:?, longest|} on {vehicle}."
    )
    NO_SYSTEMS = "{share:percent} of the repairs name no system, which hides what fails."
    NO_COSTS = "{share:percent} of the cards have no cost, which hides where the money goes."
    SILENT_VEHICLES = (
        "{count} of {vehicles} vehicles have gone silent, so who is in service is a guess."
    )
    BAD_ODOMETERS = "{share:percent} of the odometer values cannot be right."
    GAPS = "The records miss {days} days, or {share:percent} of the period."


class Advice(Template):
    REVIEW_REPAIRS = "Go through the repeats with the mechanics, and check the parts used."
    REVIEW_WITH = "Go through the repeats with them: method, tools and parts."
    COMPARE_DUTY = "Compare its routes, loads and driving with the others'."
    COMPARE_SORT = (
        "Its vehicles may be of another sort, or run more: enter models and odometers to tell."
    )
    INSPECT = "Inspect it for a common cause, and weigh replacing it."
    FIND_THE_WAIT = "Record its orders' statuses, to see what the vehicles wait for."
    CUT_THE_QUEUE = "Most of the extra time is queueing: look at its bays, staff and hours."
    STOCK_PARTS = "Most of the extra time is waiting for parts: look at its stock and suppliers."
    SPEED_APPROVAL = "Most of the extra time is waiting for approval: let it decide more itself."
    REVIEW_WORK = "Most of the extra time is under repair: look at its staff and hours."
    FIND_THE_CHANGE = "Find what changed then: parts, supplier, routes or staff."
    REPLACE_EARLY = "Replace it after about {age:about2}."
    REPLACE_VEHICLE = "Plan its replacement."
    CHECK_FUEL = "Check its engine, brakes and tyres, how it is driven, and the fuel receipts."
    CHECK_OIL = "Look for a leak or a worn engine."
    BOOK_SERVICES = "Book the work, or enter what was done."
    CHASE_ORDERS = "Chase the work, or close what is finished."
    CLASSIFY = "Let Data quality read the systems from the cards' text."
    ENTER_COSTS = "Enter or import the costs."
    RETIRE = "Enter the retirement dates of those that have left."
    CORRECT_ODOMETERS = "Correct them on Data quality."
    FILL_GAPS = "Import the missing cards, or mark the period as complete."


class Phrase(Template):
    MONEY = "About {value:about2} a year ({low:about2} to {high:about2})."
    HOURS = "About {value:about2} hours off the road a year ({low:about2} to {high:about2})."
    FAILURES = "About {value:about2} failures a year ({low:about2} to {high:about2})."
    VEHICLE_COST = "{vehicle} ({cost})"


class Outcome(Template):
    WORKED = (
        "It worked: down {fall:percent} ({least:percent} to {most:percent}){controlled:?, against "
        "the rest of the fleet|}."
    )
    NO_EFFECT = (
        "No sign that it helped: {ratio:fixed2} times as before ({low:fixed2} to {high:fixed2})."
    )
    TOO_EARLY = "Too early to tell."
    NOT_MEASURED = "The records cannot measure this one."
    DISMISSED = "Dismissed."


class Note(Template):
    ON_STAKES = (
        "At stake is the yearly cost of the excess, with a 95% range. It is no promised saving. "
        "Actions overlap, so do not add them up."
    )
    RATIOS = (
        "An action sets its subject against the others alone, and counts no failure under two "
        "causes. Its page of evidence does neither, so its figure can differ somewhat."
    )
    NO_HOURLY_COST = "Time off the road is not priced. Set the cost of an hour in Settings."
    NO_CARD_COSTS = "Too few cards have a cost, so stakes leave out what the repairs cost."
    NO_FUEL_PRICE = "Set the prices of fuel and oil in Settings to see what their excess costs."
    MORE_OF_A_KIND = "The vehicles with most at stake are listed. Left out: {count} more."
    ON_OUTCOMES = (
        "An action has worked if the fall is beyond chance, against the rest of the fleet. The "
        "worst are partly unlucky and improve by themselves, so that share of a fall is not "
        "counted."
    )
    METHOD = (
        "Each action is an excess over like vehicles elsewhere, or over chance, priced at the mean "
        "cost of its failures and at the fleet's costs of downtime and breakdowns. The list is "
        "ranked by the lower limit. A fleet with nothing wrong gets no action, 19 times in 20."
    )
