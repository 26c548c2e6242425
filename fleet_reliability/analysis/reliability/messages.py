"""What is said of rates, lives and fits."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    TOO_FEW_TO_RANK = (
        "There are too few failures yet to rank the systems. Each repair card adds to them."
    )
    FLEET_MTBF = "A vehicle fails about every {mtbf}{interval:? (#)|}."
    MOST_FAILURES = "Most failures: {system}{close:?, with # too close to call|}."
    WEARING_OUT = "Wearing out: {systems:list4}."
    FAILING_EARLY = "Failing early: {systems:list4}."
    FITTED_ONLY = "It is taken as not fitted on {models:list3}, which {models:is|are} left out."
    UNCODED = "It may fail more often than this, as {share:percent} of all repairs name no system."
    INFERRED = "On {share:percent} of its repair cards, the system is inferred from the text."
    NAME_THE_SYSTEM = "Name the system on repair cards to see which fails most."
    NO_FAILURE = (
        "{name}: no failure{uncounted:? that counts in a rate|} in {exposure}, so the mean between "
        "failures is very likely at least {low:about2}."
    )
    FEW_FAILURES = (
        "{name}: {failures:# failure|# failures} in {exposure}. That is too few for a firm rate or "
        "a fit: anything from {low:about2} to {high:about2} apart."
    )
    MTBF = (
        "{name}: {failures:# failure|# failures} in {exposure}, or one every {mtbf} ({low} to "
        "{high})."
    )
    FIRST_LIVES = "Of its {lives:# first life|# first lives}, {failures} ended in failure."
    LATER_LIVES = "Of its {lives:# later life|# later lives}, {failures} ended in failure."
    OF_EACH_POSITION = "What follows is for one of its {count} positions."
    STILL_YOUNG = "Many are still young: a whole life averages {mean}."
    EARLY_AFTER_REPAIR = (
        "These are early failures: the risk is highest just after a repair, so look at the repairs "
        "and the parts fitted."
    )
    EARLY = "These are early failures: the risk is highest at the start, and then falls."
    RANDOM = (
        "Failures come at random: the risk hardly changes with use, so replacing early would not "
        "help."
    )
    RANDOM_AFTER_REPAIR = "The run since the last repair says little about the next failure."
    WEAR_OUT = "This is wear-out: the risk grows with use, so replacing before failure may pay."
    UNCLEAR = "The failures do not yet show whether the risk changes with use."
    TOO_FEW = "Telling wear-out from chance takes five or more lives that ended in failure."
    HIDDEN_BY_POOLING = (
        "The fleet's curves hide this, as they mix vehicles that fail often with ones that seldom "
        "do."
    )
    B10 = "One in ten fails within {interval:?roughly {age:about2} (#)|{age}}."
    MEDIAN = "Half fail within {interval:?roughly {age:about2} (#)|{age}}."
    MISFIT = (
        "The {family} curve strays from these lives by more than chance explains. Trust the "
        "observed curve over the fitted figures."
    )

    AT_ASSUMED_SHAPE = (
        "At an assumed shape of {shape:exact}, one in ten fails within {b10} ({low:about2} to "
        "{high:about2})."
    )
    NONE_AT_ASSUMED_SHAPE = (
        "At an assumed shape of {shape:exact}, nine in ten last at least {low:about2}, with "
        "{level} confidence."
    )
    MODES = "Of {count} failure modes, {mode} is the first to reach one in ten, at {b10:about2}."
    MIXTURE = (
        "Two populations fit clearly better: {share:percent} fail early, around {early:about2}, "
        "and the rest wear out around {late:about2}."
    )

    # A table of lives, and its groups.
    LIVES_ENDED = "{failures} of {lives:# life|# lives} ended in failure."
    NO_LIFE_ENDED = "At a constant rate, the mean life is very likely at least {low:about2}."
    FEW_LIVES_ENDED = (
        "That is too few for a fit. At a constant rate, the mean life is anything from "
        "{low:about2} to {high:about2}."
    )
    GROUPS_NEVER_OVERLAP = (
        "The groups cannot be compared: no failure came while two of them were running."
    )
    TOO_FEW_TO_COMPARE = "There are too few failures to compare the groups."
    GROUPS_DIFFER = "The groups differ (log-rank {tiny:?p < 0.001|p = {p_value:fixed3}})."
    GROUPS_ALIKE = (
        "The log-rank test finds no clear difference between the groups (p = {p_value:fixed3})."
    )
    FEWER_THAN_DUE = (
        "{group} had {failures:# failure|# failures}, where {expected:number2} were due if all "
        "were alike."
    )
    MEANS_UNCERTAIN = "Their mean lives are too uncertain to compare."
    LASTS_LONGER = (
        "{first} lasts {ratio.value:number} times as long as {second} on average "
        "({ratio.low:number} to {ratio.high:number}){clear:?|, which may be chance}."
    )
    FAILS_LATER = "The first failures of {group} do come later (B10)."
    SCATTERS_LESS = "Of the two, the lives of {group} scatter less."

    # How to read the tables of detail.
    ON_FAMILIES = (
        "The lower the AICc, the better a family describes the lives. Within 2 units the data do "
        "not choose, and the family with fewer parameters is preferred."
    )
    ON_FIGURES = (
        "These figures come from the {family} fit, and their intervals take that family as right. "
        "'Observed' is read from the Kaplan–Meier curve. An extrapolated figure depends on ages "
        "that no life has reached."
    )
    NO_WEIBULL = "These lives have no Weibull fit."
    ON_WEIBULL_FORMS = (
        "The idler study writes the Weibull as R(t) = exp(−t^α/β), with hazard (α/β)·t^(α−1); α is "
        "the shape, and here t is {step:?counted in steps of {step:about1}|the age as it stands}. "
        "Its least-squares confidence lines treat the plotted points as independent and are far "
        "too narrow: rely on maximum likelihood."
    )
    NO_LINE = "A line needs failures at three ages, and lives seen from new."
    ON_KOLMOGOROV = (
        "The bus study accepts a fit with λ = D√n under {limit:exact}. That limit holds only for "
        "known parameters and no running lives; a simulated p-value allows for both, and for "
        "rounding."
    )
    SAMPLE_TESTED = "The p-values test a sample of {lives} lives."
    FAMILIES_REJECTED = "The simulation rejects {families:?#|no family}."
    COMPLETE_LIVES_ONLY = "The class table uses the {lives} complete lives only."
    LIVES_LEFT_OUT = (
        "It leaves out {lives:# life|# lives} still running or not seen from the start, so its "
        "mean is biased, as a rule low; the fits use them all."
    )
    TRIMMED = "Trimming above mean + {limit:exact}σ removed {lives}, which biases the mean low."
    AT_MIDPOINTS = "A failure between two ages is classed at their middle."
    NEEDS_EXACT_AGES = "Kolmogorov's test needs the age of every failure."
    REFUSED = "{reason}"


class Phrase(Template):
    FIRST_LIVES = "First lives"
    LATER_LIVES = "Later lives"
    PERCENT_LIFE = "B{failed:exact6}, the {working:exact6}-percent life{unit:? ({unit:unit})|}"
    OTHER_MODES = "Other or not recorded"
    ALL_MODES = "All modes together"
    WEAK = "Weak"
    SOUND = "The rest"
    OF_GROUPS = "{groups}: {said:sentences}"


class Note(Template):
    ON_LIVES = (
        "A first life runs from new to the first failure (its mean is the MTTFF); a later one from "
        "a repair or renewal to the next failure. The mean life here is the Weibull's; the MTBF is "
        "far from it while most lives are still running."
    )
    FAMILY_REFUSED = "No {family} fit, as {reason}: {systems}."
    SYSTEMS_UNFITTED = "No fit, as fewer than {needed} lives ended in failure: {systems}."
    ON_MTBF = (
        "MTBF is exposure over failures. Its exact limits assume one constant rate; where vehicles "
        "differ or failures repeat, the true uncertainty is wider."
    )
    ON_POOLING = (
        "Where vehicles clearly differ, pooling their lives lowers the Weibull shape. The pattern "
        "then rests on the shape on one vehicle."
    )
    SOME_LIVES_ONLY = (
        "Fits and patterns use {first:?first|later} lives only; rates use every failure."
    )
    MTBF_IS_NOT_MEAN = (
        "The MTBF ({mtbf}) is exposure over failures so far, and the mean life ({mean}) is what "
        "the fit expects of one life. They differ when failures are not random and many lives are "
        "still running."
    )
    FIRST_STRETCH = (
        "The first stretch of a vehicle not seen from new counts in the rate, but is no life, as "
        "its start is unknown."
    )
    NONE_FROM_NEW = "A first life needs a vehicle observed from new, and there is none."
    INSTANT_FAILURES = (
        "In the rate but in no fit, as there was no running since the failure before: {count:# "
        "failure|# failures}."
    )
    NO_FIT = (
        "{name} has no fit: {failures:?{failures:# life|# lives} ended in failure, and a fit needs "
        "{needed}|no life ended in failure}."
    )
    NO_FIT_OF_FAMILIES = "{name} has no {families} fit: {reason}."
    FITTED = (
        "{name}: fitted by maximum likelihood to {lives:# life|# lives}, of which {failures} ended "
        "in failure. Intervals are {wald:?Wald|likelihood-ratio} intervals. Beyond {longest}, the "
        "longest life, a fit is extrapolation."
    )
    VEHICLES_DIFFER = (
        "Vehicles differ in how often this fails, which pulls the fleet's Weibull shape down to "
        "{pooled:number}. On one vehicle it is {within.value:number} ({within.low:number} to "
        "{within.high:number}), and the reading rests on that. The curves describe the fleet's "
        "lives mixed together, and their intervals, which take vehicles as alike, are on the "
        "narrow side."
    )
    DELAYED_ENTRY = "Counted only from the age at which observation began: {count:# life|# lives}."
    CURVE_STARTS_LATE = (
        "No life was seen before {age}, so the observed curve starts from the fitted one there."
    )
    CURVE_ENDS_EARLY = (
        "The observed curve drops to zero too soon, as the few lives under observation at an early "
        "age all failed. The fit is not affected."
    )
    ON_LOG_RANK = (
        "The log-rank test assumes no family, and is weak when the curves cross. Means, B10 and "
        "scatter come from a Weibull fit to each group; a larger shape means less scatter."
    )
    BY_POSITION = (
        "Each of {count} positions has its own lives, while the MTBF is of any of them on a "
        "vehicle. A failure with no position counts against the one that had run longest."
    )
    BETWEEN_AGES = (
        "Some failures are known only to lie between two ages. The fits allow for that, and the "
        "observed curve is Turnbull's, which has no band. Exposure counts them as midway."
    )
    LOG_RANK_AT_MIDPOINTS = (
        "The log-rank test takes those failures as midway, which is fair only if the groups were "
        "inspected alike."
    )
    ON_ASSUMED_SHAPE = (
        "With an assumed shape the figures are only as good as that shape. Take it from like parts."
    )
    ON_MODES = (
        "Each mode has a Weibull fit in which the other modes' lives count as still running. "
        "Together they are taken as independent, and their reliabilities multiply."
    )
    ON_MIXTURE = (
        "Two Weibulls are offered only if they gain over {gain} in BIC, and the later one wears "
        "out."
    )
    ON_HOLM = "The p-values for the means carry Holm's correction; the intervals do not."
    MEAN_EXTRAPOLATED = "Many lives outlast the test, so the mean is extrapolated: {groups}."
    ON_READING = "{warning}"
    METHOD = (
        "Mean use between failures has exact Poisson limits. Life distributions are fitted by "
        "maximum likelihood, with lives that are still running treated as censored, and are ranked "
        "by AICc. Fewer than five failures get a rate but no fit."
    )
