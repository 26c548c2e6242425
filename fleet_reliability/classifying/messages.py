"""What is said of suggested systems and kinds."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    ALL_CODED = "No repair is left whose text could tell its system."
    NONE_SURE = "No system is sure enough for {cards:# card|# cards}: a person must decide."
    SYSTEMS = "The text tells the system of {count} of the {cards:# card|# cards} without one."
    ESTIMATE = (
        "About {share:percent} of those will be right, going by a trial on {examples} coded cards; "
        "fewer if a large system is missing from them."
    )
    NO_ESTIMATE = (
        "That rests on the built-in vocabulary, and cannot be checked until {needed} cards have an "
        "entered system."
    )
    KINDS = (
        "{count:# card counts as a failure|# cards count as failures}, but {count:reads|read} as "
        "a service or other work."
    )
    LEFT = "{count:# card needs|# cards need} a person to decide."
    STORED = "Stored on {count:# card|# cards}, as one batch that can be undone."
    NOT_STORED = "No suggestion was stored: --apply does that."
    SYSTEMS_ADDED = "Added {count:# system|# systems} from the {starter} catalogue."
    NO_SYSTEMS = (
        "The fleet has no systems yet. --catalogue {starter} adds those that fit its text best."
    )


class Note(Template):
    ON_MARKS = (
        "A suggestion fills only what nobody entered. It is marked as inferred, and is not learnt "
        "from until a person confirms it."
    )
    WITHOUT_TEXT = "With no text to read: {count:# card|# cards}."
