"""What is said of a comparison. `by` is what the groups are."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_ENVIRONMENTS = (
        "No vehicle has an environment, such as its depot or duty. Enter it for each vehicle, or "
        "import it."
    )
    NO_MODELS = "No vehicle has a model. Enter it for each vehicle, or import it."
    NO_CLASSES = "No vehicle has a class. Enter it for each vehicle, or import it."
    NO_YEARS = "No vehicle has an in-service date. Enter it for each vehicle, or import it."
    NO_RUNNING = (
        "No running is recorded yet. A failure rate needs {by_distance:?two odometer readings|two "
        "records} of a vehicle."
    )
    ONE_GROUP = (
        "Only one {by} has recorded running: {group}. {filtered:?Clear the {by} filter to "
        "compare.|A comparison needs two.}"
    )
    GROUPS_DIFFER = "The {groups} {by.plural} differ by more than chance."
    MAY_DIFFER = (
        "The {groups} {by.plural} may differ, but only just beyond chance: take it as a lead."
    )
    SYSTEMS_DIFFER = (
        "{count} of {systems} systems {count:differs|differ} between the {groups} {by.plural} by "
        "more than chance."
    )
    CONTRAST = (
        "{opening} every {mtbf} {worse}, {ratio} times as often as {better} ({low} to {high} "
        "times)."
    )
    CONTRAST_WITH_NONE = "{opening} every {mtbf} {worse}, against none in {exposure} {better}."
    WHOLE_VEHICLE_DIFFERS = (
        "Over all systems, vehicles fail {ratio} times as often {worse} as {better}."
    )
    HARDEST = "{first}{rest:?; {rest:clauses}|}."
    BEYOND_CHANCE = "That is more than chance."
    PAIRS_DIFFER = "{count} of {pairs} pairs {count:differs|differ} by more than chance."
    ALL_CONFOUNDED = (
        "{by:capital} and {other} cannot be told apart: no two {by.plural} have the same {other} "
        "in common, so either could be the cause of a difference."
    )
    SOME_CONFOUNDED = (
        "{by:capital} and {other} cannot be told apart for {groups:list3}, with no {other} in "
        "common with the rest."
    )
    TOO_UNLIKE = (
        "The {by.plural} differ so much in {factors} that the effect of the {by} cannot be told "
        "apart from that."
    )
    NOTHING_TO_ADJUST = (
        "The records hold neither ages nor different {other}s to allow for, so the cause may lie "
        "in the {places:?vehicles|duty} rather than the {by}."
    )
    ONE_GROUP_HAS_IT = "Only {group} has {system}, so there is nothing to compare it with."
    NO_FAILURE = "There is no {system:?# |}failure to compare."
    TOO_FEW_VEHICLES = (
        "There are too few vehicles to tell a difference between {by.plural} from one between "
        "vehicles. That takes at least two vehicles in one {by}."
    )
    COULD_BE_CHANCE = (
        "{factors:?Allowing for #, the|The} differences in {system:?# |}failure rate between the "
        "{groups} {by.plural} could be chance."
    )
    WIDEST_PAIR = (
        "Failures come {ratio} times as often {worse} as {better} ({low} to {high} times){apart:?, "
        "but among so many comparisons that can be luck|}."
    )
    LIVES_DIFFER_ALL_THE_SAME = (
        "But with so few failures a vehicle, a rate hides how soon they came. The survival curves "
        "show that, and they do differ by more than chance: lives are shorter {worse} than "
        "{better}."
    )
    NO_FAILURE_YET = "No failure yet for {groups:list3}, in too little running to rely on."
    REVERSED_WHEN_ADJUSTED = "But allowing for {factors}, it is {group} that fails more."
    HOLDS_WHEN_ADJUSTED = "The difference holds after allowing for {factors}{ratio:?, at # times|}."
    CHANCE_WHEN_ADJUSTED = "But after allowing for {factors}, that difference could be chance."
    PAIR_SHARES_NOTHING = (
        "But the two have no {other} in common, so {by} and {other} cannot be told apart."
    )
    PAIR_TOO_UNLIKE = (
        "But the two differ so much in {factors} that the causes cannot be told apart."
    )

    # The closer looks.
    ON_ADJUSTED = (
        "'Adjusted' is the running between failures that each {by} would have with the fleet's own "
        "mix of {factors}. Pairs that then differ by more than chance: {count} of {pairs}."
    )
    NO_REFERENCE = "Coefficients need an MTBF to refer to."
    ON_COEFFICIENTS = (
        "To carry a figure over from {reference}, multiply its failure rate by the correction k, "
        "or its MTBF by the transfer coefficient."
    )
    STABILITY = (
        "Stability class: {stability} (δ = {instability:fixed2}; stable below {stable:exact}, "
        "unstable above {unstable:exact})."
    )
    NO_LIVES = "A survival curve needs lives, which start with a new vehicle or a repair."
    ON_SURVIVAL = "The share still working after a run since the last repair: higher is better."
    CURVES_DIFFER = (
        "The survival curves differ beyond chance: lives are shorter {worse} than {better}."
    )
    CURVES_ALIKE = "The differences between the curves could be chance."
    LARGEST_GROUPS = "These are the {count} {by.plural} with the most running."
    CURVES_UNSURE = "Few lives were seen from their start, so the curve is unsure for {groups}."
    NOTHING_TO_PREDICT_FROM = "No failure is on record{groups:? for #|} to predict from."
    DUTY_MTBF = "Under this duty, expect a failure every {mtbf}."
    DUTY_ROUGH = "That is rough, with under {needed} failures for {groups:list3}."
    DUTY_LIVES = "After a repair, {lives}."
    NO_PARTS = "Weak links need the failed part on the repair cards, and none here names it."
    NO_WEAK_LINK = "No part has failed twice, so there is no weak link yet."
    WEAKEST_LINK = (
        "The part that fails most is {part}: {failures:# time|# times}, {share:percent} of the "
        "part failures in {system}. A weak link is a part that failed at least twice."
    )
    ON_HOMOGENEITY = (
        "Homogeneity is 1 if the same parts fail in every {by}, and 0 if each has its own."
    )


class Phrase(Template):
    AT_ENVIRONMENT = "at {group}"
    ON_MODEL = "on {group}"
    FROM_YEAR = "on vehicles from {group}"
    FAILS = "{system:?#: a failure|A vehicle fails}"
    FAILS_ADJUSTED = "Allowing for {factors}, {system:?# has a failure|a vehicle fails}"
    HARDEST_ON = "{groups:list3} {first:?{groups:is|are} hardest |}on {systems:list3}"
    WEAKEST_IN = "{groups:list3} {first:?{groups:is|are} weakest |}in {systems:list3}"
    RATIO = "{near_one:?{ratio:about3}|{ratio:about2}}"
    B10 = "one in ten fails within {age:about2}"
    MEDIAN = "half fail within {age:about2}"
    CAPPED = "capped at {cap:number}"
    FITTED_MEANS = "fitted means"
    ADJUSTED = "adjusted for {factors}"


class Note(Template):
    ON_INDEX = (
        "The index is a system's MTBF over its best in any {by}: 1 is the best, and 0.5 fails "
        "twice as often. Sensitivity is the index's standard deviation over its mean."
    )
    ON_TESTS = (
        "The tests compare failure rates, without the cap, with the vehicle as the unit of "
        "evidence and Holm's correction for the number of pairs and of systems. The bus study's "
        "test, that 90% Poisson intervals do not overlap, takes a few bad vehicles for a "
        "difference."
    )
    ON_FITTED_MEANS = (
        "A fitted mean comes from the best family of each cell; a cell with too few lives for a "
        "fit uses exposure per failure. Where few lives have ended, the mean depends heavily on "
        "the family."
    )
    EMPTY_CELLS = (
        "A cell without failures {capped:?takes the cap|has a lower limit only, and is not the "
        "best}: {count:# cell|# cells}."
    )
    THIN_BEST = "The index is uncertain where the best {by} has thin data: {systems:list3}."
    UNPLACED = "Running with no {by} is left out: {count:# vehicle|# vehicles}."
    IDLE_GROUPS = "No running is recorded for {groups:list3}."
    SMALLEST_GROUPS = "Left out, as having the least running: {count:# {by}|# {by.plural}}."
    SOUND_SYSTEMS = "Left out, as without any failure: {count:# system|# systems}."
    SUREST_PAIRS = "Pairs lists the {listed} surest of {pairs}."
    COMMONEST_PARTS = "Weak links lists the {listed} commonest of {rows} rows."
    METHOD = (
        "The adaptation index is a system's MTBF in an environment divided by its best "
        "in any. Differences are tested as rate ratios, with the variance taken between "
        "vehicles and Holm's correction for the number of comparisons."
    )
