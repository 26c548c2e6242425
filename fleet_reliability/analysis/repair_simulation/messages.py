"""What is said of the simulation."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    CANNOT_CALIBRATE = (
        "The records cannot calibrate the model: it takes {needed} repairs that can be judged "
        "against chance. Widen the filters, shorten the window, or set the model by hand."
    )
    NO_CLEAR_REPEATS = "There is no clear sign of repeats{system:? of #|} beyond chance."
    AT_MOST = "Perfect repairs would save at most {failures:about2} failures a year."
    SAVING = (
        "{by_hand:?In the model set by hand, cutting the|Cutting the avoidable} repeats{system:? "
        "of #|} by {percent:exact6}% would save about {savings} a year."
    )
    LONGER_RUNS = "A failure{several:? of some system|} would come every {after}, not {now}."
    BEST_RETURN = "Better repairs would return most in {system}."


class Phrase(Template):
    FAILURES_SAVED = "{saved:about2} failures{interval:? (#)|}"
    DOWNTIME_SAVED = "{saved:about2} hours of downtime"
    COST_SAVED = "{saved:about2} {currency:?#|in cost}{interval:? (#)|}"
    SCOPE = "simulated{by_hand:? by hand|}"


class Note(Template):
    BY_HAND = (
        "The model is one stream of failures a vehicle, and every secondary failure in it is "
        "avoidable. Savings are for {no_records:?one vehicle|the selected fleet, at the costs on "
        "its cards}. Bands leave out doubt in the figures given."
    )
    ON_EFFECTIVENESS = (
        "The published effectiveness cuts every failure within the window, as the repair study "
        "does. All other figures cut only the repeats beyond chance."
    )
    ON_SAVINGS = (
        "Savings are for an average year of the selection, at the mean downtime, labour and cost "
        "of a repeat, with any costs of downtime and breakdowns that are set for the fleet. "
        "Bands are 95%, and show how well the records fix the long-run figure."
    )
    SAVINGS_OVERLAP = (
        "The systems' savings can add up to more than the whole vehicle's: luck gives some a few "
        "repeats too many, and none is shown with a saving below zero."
    )
    POOR_MATCH = (
        "Simulated and observed up-times differ by up to {share:percent} of repairs, as they do "
        "when vehicles or environments differ: try one environment. The savings rest on the counts "
        "of repeats, and hold all the same."
    )
    NO_SAVING_GIVEN = "{finding} So no saving is given for them."
    METHOD = (
        "Primary failures and their repeats are simulated with parameters fitted to the records, "
        "and a share of the repeats is then removed. Savings count only repeats beyond chance."
    )
