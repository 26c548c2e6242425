"""What is said of repairs that hold."""

from fleet_reliability.text.messages import Message, Template


class Finding(Template):
    NO_FAILURE = (
        "There is no failure{system:? of #|} in this selection. Repairs are judged from corrective "
        "cards."
    )
    TOO_FEW_REPAIRS = (
        "Too few repairs{system:? of #|} to judge: it takes {needed} that are at least {window} "
        "old. So far {repeats}."
    )
    MONTH_ONLY = (
        "Repairs cannot be judged: failures are dated only to the month, which hides how soon one "
        "followed another. Enter the day."
    )
    TOO_FREQUENT = (
        "{repeats}. Failures are so frequent that nearly all would, however good the repairs. Try "
        "a shorter window."
    )
    REPAIRS_HOLD = "{share} of repairs{system:? of #|} hold ({interval})."
    BEYOND_CHANCE = "{repeats}, about {beyond} more than chance explains."
    WITHIN_CHANCE = "{repeats}{any:?, which chance alone can explain|}."
    WEAK_SYSTEMS = "Repeats stand out in {systems}."
    WORSE_WORKSHOP = (
        "Repairs at {name} come back {excess.value:percent} more often than is usual for those "
        "jobs ({excess.low:percent} to {excess.high:percent})."
    )
    WORSE_MECHANIC = (
        "Repairs by {name} come back {excess.value:percent} more often than is usual for those "
        "jobs ({excess.low:percent} to {excess.high:percent})."
    )


class Phrase(Template):
    DAYS = "{days:exact6} {one:?day|days}"
    REPEATS = (
        "{repeats} of {failures} {added_up:?system |}{failures:failure|failures} came within "
        "{window} of a repair of the same {by_system:?system|vehicle}"
    )
    SHARE = "{fine:?{share:percent1}|{share:percent}}"
    INTERVAL = "{low} to {high}"
    SYSTEM_HOLDS = "{system} ({share:percent} hold)"
    SCOPE = "repeats within {window}"


class Note(Template):
    NO_CLEAR_WINDOW = "The regression finds no clear window, so the usual {window} apply."
    WINDOW_FOUND = "The regression{system:? on #|} puts the window at {window}."
    WHOLE_VISITS = (
        "Few or no cards name a system, so any failure soon after any repair of the vehicle counts "
        "as a repeat. A job that was split over several orders looks like one too."
    )
    SYSTEMS_ADDED_UP = (
        "Whole vehicle adds up the systems: a visit that repairs two is two failures, and a card "
        "without a system is left out."
    )
    SHORT_RECORDS = (
        "The records are short for this window. Chance is then underestimated, and repairs look "
        "somewhat worse than they are."
    )
    ON_NAMING = (
        "A mechanic or workshop is held to the usual for its jobs, and to how others did on the "
        "same vehicles in the same season. The expected count is the one nearer to its own."
    )
    DISMISSED = "Dismissed by a manager, and counted as primary: {count:# repeat|# repeats}."
    ON_ADJUSTMENT = (
        "Unadjusted, as published, every failure within the window counts against the repair. The "
        "adjusted figure allows for those that each vehicle's own rate would bring anyway. A few "
        "weeks of hard use, such as a snowstorm, can still look like bad repairs. Intervals are "
        "95%."
    )
    FEWER_THAN_CHANCE = (
        "Fewer early failures than chance gives, as with parts that wear out, so a few bad repairs "
        "would go unseen: {systems}."
    )
    TOO_RECENT = "Too near the end of observation to judge: {count:# repair|# repairs}."
    NEWEST_CHAINS = (
        "Files and reports list the newest {listed} of {chains} chains. The Repair quality page "
        "has them all."
    )
    METHOD = (
        "A failure is secondary if it follows a repair of the same system on the same vehicle "
        "within the window. Some do so by chance; the adjusted effectiveness takes those out."
    )


def days(window: float) -> Message:
    return Phrase.DAYS(days=window, one=window == 1)


def share_and_interval(value: float, low: float, high: float) -> tuple[Message, Message]:
    """With a decimal where whole points would hide the interval."""
    share, first, last = (
        Phrase.SHARE(share=each, fine=high - low < 0.04) for each in (value, low, high)
    )
    return share, Phrase.INTERVAL(low=first, high=last)
