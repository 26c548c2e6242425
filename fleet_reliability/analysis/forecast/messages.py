"""What is said of forecasts, spares, replacement and services."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    TOO_FEW_FAILURES = (
        "A forecast needs at least {needed} failures to learn from, and these records give "
        "{failures}.{uncounted:? A vehicle's first record only starts its clock.|} Enter more "
        "repair cards, or import your history."
    )
    NEVER_FAILED = (
        "{system} has not failed in this selection, so there is nothing to forecast from."
    )
    TOO_FEW_DAYS = "A forecast needs {needed} days of records, and these cover {days:# day|# days}."
    NO_TIME = "A forecast needs a vehicle that has been on record for two weeks or more."
    NO_DISTANCE = (
        "A forecast by distance needs two odometer readings of a vehicle, two weeks or more apart. "
        "Measure use in days instead."
    )
    NONE_IN_SERVICE = "No vehicle in this selection is still in service, so nothing is expected."
    EXPECTED = (
        "In the {days:# day|# days} after {day}, expect about {failures:expected} {system:?# "
        "|}failures on {vehicles:# vehicle|# vehicles}, very likely {low} to {high}."
    )
    WORK = "{system:?Their repair|All workshop work, services included,} comes to about {amounts}."
    OVER_CAPACITY = "That is more than the bays can take at {workshops}."
    NEAR_CAPACITY = "The bays may not be enough at {workshops}."
    WITHIN_CAPACITY = (
        "The bays are enough on average; the fullest is {workshop}, at {load:percent}."
    )

    # The backtest.
    TOO_LITTLE_LEFT = (
        "With the last {days:# day|# days} hidden, too little is left to forecast from. Try a "
        "shorter period."
    )
    BACKTEST = (
        "Over the last {periods:|# periods of }{days:# day|# days}, the forecast missed by "
        "{error:expected} failures in {actual:expected} on average: {better:?better|no better} "
        "than 'same as the period before', which missed by {naive:expected}."
    )
    RANGE_HELD = "Its 90% range held in {held} of {periods}."
    BY_SYSTEM = (
        "By system it held in {share:percent} of {cases} cases, and missed by {error:number2} "
        "against {naive:number2}."
    )
    UNFORESEEN = (
        "{share:percent} of the failures were on vehicles that were silent or not yet on record at "
        "the time. Regular odometer readings prevent the first."
    )

    # Vehicles at risk.
    ONE_VEHICLE = "For {vehicle}, the chance of {risk}."
    NONE_STANDS_OUT = "No vehicle stands out. The highest chance of {risk}."
    AT_RISK = (
        "Look first at {vehicles}. For {vehicle} the chance of {risk}, with {expected:expected} "
        "expected against {usual:expected} for a typical vehicle."
    )

    # Spares.
    NO_PARTS = "No card names a part or a system. Enter the part on the cards to plan spares."
    NO_PARTS_OF_SYSTEM = "No recent card names a part of {system}."
    NO_STOCK = (
        "With {days:# day|# days} to deliver and a {percent:exact6}% service level, no part is "
        "needed often enough to be stocked."
    )
    STOCK = (
        "With {days:# day|# days} to deliver and a {percent:exact6}% service level, stock "
        "{contents}. Most needed: {part}; reorder at {reorder}, up to {stock}."
    )
    NO_KIT = (
        "For {vehicles:# vehicle|# vehicles} over {mission}, no kit is needed: the chance of "
        "needing no part is {without:chance}."
    )
    KIT = (
        "For {vehicles:# vehicle|# vehicles} over {mission}, take {contents}. The chance that the "
        "whole kit suffices is {chance:chance}; with no kit it is {without:chance}."
    )
    ONE_SYSTEM_ONLY = "This covers {system} alone."

    # Replacement.
    NO_WEIBULL = (
        "{item}: the lives do not give a Weibull fit, which needs {needed} that ended in failure "
        "at different ages. There are {failures}."
    )
    NO_WEAR = (
        "{item}: run to failure. The records do not show that it wears out (Weibull shape "
        "{shape.value:fixed2}, from {shape.low:fixed2} to {shape.high:fixed2})."
    )
    WEAR_UNCLEAR = (
        "{item}: the records do not yet show whether it wears out (Weibull shape "
        "{shape.value:fixed2}, from {shape.low:fixed2} to {shape.high:fixed2})."
    )
    ALL_UNCLEAR = "The records do not yet show whether any system wears out."
    NEEDS_BREAKDOWN_COST = (
        "{item}: it wears out, and the advice needs a cost for a breakdown or for an hour off the "
        "road."
    )
    NEEDS_COSTS = "{item}: it wears out, but the cards give no cost. Enter both costs."
    DOES_NOT_PAY = "{item}: run to failure at these costs, though it wears out."
    PAYS_FROM = (
        "Replacing early pays once a failure costs {ratio:about2} times a planned replacement."
    )
    WEARS_TOO_SLOWLY = "It wears too slowly for that to change."
    REPLACE = (
        "{item}: replace it after {age}. That saves about {saving.value:percent} against running "
        "to failure ({saving.low:percent} to {saving.high:percent}), and the chance of some saving "
        "is {chance:chance}."
    )
    FEW_FAILURES = "It rests on only {failures} failures: take it as a lead."
    AGE_EXTRAPOLATED = "No life on record is that long, so the age is an extrapolation."
    WEAR_HIDDEN = (
        "Its life differs much between vehicles, which hides wear (shape {within:fixed1} on one "
        "vehicle, {pooled:fixed1} over all). Try one environment or model at a time."
    )
    WEAR_HIDDEN_IN = (
        "In {systems}, unequal vehicles hide some wear, so one age for all gains less. Try one "
        "environment or model at a time."
    )
    NO_COMPLETE_LIVES = (
        "Advice on replacement needs {needed} complete lives of one system, and none has them yet."
    )
    REPLACE_THESE = "Replace before failure: {systems:list4}."
    ONLY_LEADS = "Only a lead, from few failures: {systems}."
    NOTHING_WEARS = (
        "Run to failure: no system shows the wear-out that would make replacing early pay."
        "{unclear:? It cannot yet be told for {unclear:list3}.|}"
    )
    NO_COSTS = "{repairs:?The advice needs a cost for a breakdown|The cards give no costs}."
    NOT_AT_THESE_COSTS = "At these costs, run to failure."
    WEARING = (
        "Wear-out shows in {systems}. For {system}, replacing early pays once a failure costs "
        "{ratio:about2} times a planned replacement, so enter what a breakdown really costs."
    )

    # Services.
    NO_PLAN = (
        "There is no service plan for {system:?#|these vehicles} yet. Add one under What is due."
    )
    DUE = (
        "On {day}, {overdue:# service is|# services are} overdue, and {soon:# falls|# fall} due "
        "within {days:# day|# days}."
    )
    COMPLIANCE = (
        "Of {due} due so far, {share:percent} were done on time; {late:# was|# were} late and "
        "{never} never done."
    )
    UNKNOWN_DUE = (
        "For {count} the date is unknown: enter when it was last done or is next due, and a meter "
        "reading."
    )
    NOT_LISTED = "Not listed, for want of any recent record: {count:# vehicle|# vehicles}."


class Phrase(Template):
    LABOUR = "{hours} labour hours"
    COST = "{cost} {currency:?#|in cost}"
    RISK = "a {system:?# |}failure within {days:# day|# days} is {chance:chance}"
    DAYS = "{days:# day|# days}"
    DISTANCE = "{distance:exact}"
    DISTANCE_OR_DAYS = "{distance} or {days}"
    CONTENTS = "{pieces:# piece|# pieces} of {parts:# part|# parts}{value:?, worth about #|}"
    REPLACE_AFTER = "{system} after {age} (saves {saving:percent})"


class Note(Template):
    ON_INTERVALS = (
        "'Very likely' is a 90% prediction interval. It allows for chance, repeat failures, "
        "unequal vehicles, doubt about the rates, and how far the model missed in past periods."
    )
    VEHICLES_GONE = (
        "Retired, silent or moved away: {count:# vehicle|# vehicles}. A quiet vehicle counts by "
        "its chance of being in service."
    )
    USE_UNKNOWN = (
        "Taken to run like the median vehicle, as their own use is unknown: {count:# vehicle|# "
        "vehicles}."
    )
    WEAR_SAMPLED = (
        "With this many failures, wear-out is looked for in a fixed random sample of the vehicles, "
        "which can miss slight wear. Where it shows, all vehicles are fitted."
    )
    FEW_TRIALS = "The records are too short to test the models well. Treat the range as a minimum."
    PLANNED_USE = "Planned use: {distance:exact} a vehicle, shared out as recent use was."
    PLANNED_FLEET = "Planned fleet: {vehicles:# vehicle|# vehicles}, of today's mix and age."
    SYSTEMS_OVERLAP = (
        "One visit can repair several systems, so they need not add up to the vehicle."
    )
    SELECTED_LOAD = "A workshop's load is from the selected vehicles only; its capacity is whole."
    DOUBTFUL = "Doubtful on the cards: {finding}"
    NOT_FORECAST = "No forecast of {measures}: too few cards give a usable value."
    RECENT_LEVELS = "Hours and cost are at recent levels. A card without them counts as average."
    ON_BAY_HOURS = (
        "Bay hours are opening hours from the start of work until the vehicle leaves. Capacity "
        "needs the workshop's bays and opening hours, under Settings."
    )
    FAR_AHEAD = "The forecast reaches further ahead than the records reach back."
    ON_BACKTEST = (
        "Each period is forecast from the records before it alone, the models' weights included."
    )
    ON_WHOLE_COUNTS = (
        "Counts are whole numbers, so the range of a rare failure holds more than 90% of the time."
    )
    UNFORESEEN = (
        "Counted against the forecast, though on vehicles that it did not know to be in service: "
        "{count:# failure|# failures}."
    )
    ON_RISK = (
        "A vehicle's chance follows its recent use, its own record, that of its model in its "
        "environment and, where a system wears out, the use since its last repair."
    )
    ON_STOCK = (
        "The reorder level meets the demand of the lead time with the chosen chance. The stock is "
        "the level to order up to: it also covers {days:# day|# days} between orders. Count what "
        "is on order as held."
    )
    ON_KIT = (
        "The kit has about the fewest pieces that reach the chosen chance. It covers repairs, not "
        "services, and only parts that the cards have named before."
    )
    SYSTEMS_AS_PARTS = (
        "No card names a part, so each system counts as one, used once in each failure."
    )
    PARTS_NAMED = (
        "{share:percent} of repair cards name a part; the rest are taken to need none. A card "
        "without a quantity used one. Values are at the cards' median price."
    )
    RECENT_PARTS = "The mix of parts is from recent cards, of at least {years} years."
    RARE_PARTS = "Used fewer than {uses} times, so rough: {count:# part|# parts}."
    ON_COSTS = (
        "A failure costs the mean of its cards. A planned replacement costs the mean of the "
        "overhauls and the preventive renewals, or else the same as a repair. Cards do "
        "not hold towing, lost trips or damage, so add those in Settings."
    )
    ON_AGE = (
        "The age counts from the last repair or renewal, which is taken to make the item as new. "
        "That holds better for a part than for a whole system."
    )
    ON_REPEATS = (
        "Failures within about {days} days' use of a repair are set aside as repeats. One age "
        "serves all selected vehicles: filter by environment or model for a closer one."
    )
    ON_SAVINGS = (
        "A saving under {least:percent} counts as none. Its interval reflects the fit alone, not "
        "the costs."
    )
    DOWNTIME_COST = (
        "An hour off the road adds {cost:exact}: for all of a failure's downtime, and for the "
        "labour hours of a planned job."
    )
    BREAKDOWN_COST = "A breakdown adds {cost:exact} to each failure, as set for the fleet."
    ON_LATENESS = (
        "A service is on time up to {grace:percent} past its interval. Each further whole interval "
        "without one counts as a service never done."
    )
    ON_SERVICES_DONE = (
        "A service is done when a finished card names it. A service card that names none is "
        "matched by its text, or else by its system, and in doubt clears nothing."
    )
    ON_PLANS = (
        "Distance since the last reading is estimated from the vehicle's recent use. Plans apply "
        "by the vehicle's latest environment, and the closest of those with one name wins."
    )
    METHOD = (
        "Each vehicle's recent use is joined with its failure rates. The 90% prediction intervals "
        "allow for uncertain rates, differences between vehicles and repeat failures."
    )
