"""What is said of the workshop's time."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_VISITS = "No vehicle was in a workshop in this selection."
    NO_DOWNTIME = (
        "There {visits:was # visit|were # visits}{labour:?, with # h of labour|}, but no downtime "
        "is known: enter times in and out, or use the work order board."
    )
    LITTLE_KNOWN = "Downtime is known for only {known} of {visits:# visit|# visits}."
    NO_STATUS_HISTORY = (
        "The recorded downtime is {hours:number} h. No order has a status history, which would "
        "tell queueing from work and waiting."
    )
    ALL_WORK = "All the downtime with a status history was spent on the work itself."
    LARGEST_LOSS = (
        "The largest loss is {stage}: {hours} h, or {share:percent} of {whole}{closed:?, "
        "{closed:percent} of it outside opening hours|}."
    )
    NEARLY_AS_LARGE = "Nearly as much goes on {stage}: {hours} h."
    MOST_LOST_AT = "{workshop} has the most ({share:percent})."
    SLOW_WORKSHOP = (
        "{workshop} is slow: a repair there takes {hours:about2} h against {elsewhere:about2} h "
        "elsewhere{stage:?, chiefly through # ({added:about2} h more)|}."
    )
    LABOUR_SHARE = (
        "Over {visits:# closed visit|# closed visits}, labour comes to {share:percent} of the time "
        "off the road."
    )


class Phrase(Template):
    QUEUE = "queueing before work starts"
    WORK = "the work itself"
    PARTS = "waiting for parts"
    APPROVAL = "waiting for approval"
    ALL_DOWNTIME = "downtime"
    COVERED_DOWNTIME = (
        "the {tiny:?small part|{share:percent}} of downtime that has a status history"
    )


class Note(Template):
    STILL_OPEN = (
        "Still open, and so left out of MTTR, cost per repair and the labour share. Unless it "
        "seems forgotten, such a visit's downtime runs to the latest record: {count:# visit|# "
        "visits}."
    )
    UNKNOWN_LENGTH = (
        "Of unknown length (no closing time, in and out on one date, or no time at all), and so "
        "left out of downtime, MTTR and the labour share: {count:# closed visit|# closed visits}."
    )
    NO_LABOUR = (
        "Without labour hours, and so left out of the labour share: {count:# closed visit|# closed "
        "visits}."
    )
    ZERO_LABOUR = "With zero labour hours, taken as not recorded: {count:# visit|# visits}."
    CARDS_WITHOUT_LABOUR = (
        "Without labour hours, in a visit that counts its other cards': {count:# card|# cards}."
    )
    NO_COST = "Without a cost, and so left out of the cost per repair: {count:# repair|# repairs}."
    ACROSS_AN_EDGE = (
        "Across an edge of the selection. Downtime counts the part inside; labour, MTTR and the "
        "labour share count a visit whole, where it opened: {count:# visit|# visits}."
    )
    NO_STATUS_HISTORY = (
        "With downtime that no status history covers, which is not split into stages: {count:# "
        "work order|# work orders}."
    )
    DATES_ONLY = (
        "With dates but no clock times, and so left out of bay occupancy and opening hours: "
        "{count:# work order|# work orders}."
    )
    NO_OPENING_HOURS = (
        "Without a workshop that has opening hours, and so left out of downtime in opening hours, "
        "while bay occupancy counts them around the clock: {count:# work order|# work orders}."
    )
    DOUBTFUL = "Doubtful data: {finding}"
    SEVERAL_MECHANICS = "Labour can exceed downtime when several mechanics work at once."
    SYSTEM_SHARE = (
        "{system} has its share of each visit's downtime: by labour hours, or else by the number "
        "of cards. Bay occupancy is that of all systems."
    )
    SELECTED_VEHICLES = "Bay occupancy counts the selected vehicles only."
    METHOD = (
        "Labour share is labour hours over downtime hours, on closed visits that have both. Status "
        "histories split downtime into queue, work and waiting. Operational availability counts "
        "unplanned downtime; real availability counts planned downtime too."
    )
