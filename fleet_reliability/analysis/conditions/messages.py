"""What is said of conditions of use, driving traces and routes."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_CONDITIONS = (
        "No conditions of use are recorded. Enter or import each environment's mean conditions, or "
        "import driving traces, to see what makes one harder than another."
    )
    NOTHING_TO_FIT = "There is nothing to fit.{system:? #:|}{reason:? #|}"
    TOO_FEW_ENVIRONMENTS = (
        "{count:?Only {count:# environment has|# environments have}|No environment has} both "
        "conditions and vehicles in use. That is too few environments to conclude anything: a "
        "regression needs {needed}, and a firm answer about {enough}."
    )
    FINDINGS = (
        "Across {environments} environments, more than chance would give: {claims:clauses}.{more:? "
        "The table has {more:# more finding|# more findings}.|} Conditions go together, so this "
        "shows a link, not its cause."
    )
    INCONCLUSIVE = "{environments} environments are too few to conclude anything."
    NOTHING_CLEAR = "Across {environments} environments, no condition clearly explains the life."
    NO_LEAD = "No condition gives even a lead."
    LEAD = "The best result is a lead, not a finding: {claim}."
    LEADS_BY_CHANCE = (
        "With {terms} terms to try, shuffled lives give a lead {share:percent} of the time."
    )
    NO_PREDICTION = "{system}: no prediction."
    PREDICTION = "{system}: about {life:about2} between failures ({low:about2} to {high:about2})."
    ROUTES = (
        "Measure {chosen} of {count:# route|# routes}: {routes:list8}. That leaves out "
        "{share:percent1} of their weight."
    )
    NO_TRACES = "No driving traces have been imported."
    TRACES = (
        "{hours:about2} hours of driving in {traces} {synthetic:?synthetic |}{traces:trace|traces} "
        "from {environments:# environment|# environments}."
    )
    ONE_ENVIRONMENT = "Import a trace from another environment to compare the two."
    DRIVING_ALIKE = "They do not show that any two environments differ overall."
    VARIABLES_MAY_DIFFER = "Single variables may still differ."
    PAIR_DIFFERS = "Driving differs between {pair}."
    PAIRS_DIFFER = (
        "Driving differs in {count} of {pairs} pairs{more:?, most of all|:} {first:clauses}."
    )
    TRACE_KNOWN = "{environment} has this driving already. Nothing was changed."
    TRACES_ADDED = (
        "Added {count:# trace|# traces} to {environment}. The means of its traces are now "
        "{conditions} of its conditions."
    )


class Phrase(Template):
    CLAIM = (
        "the life of {system} {link}{others:?, and also goes with #|} (R² {r2:fixed2}, adjusted p "
        "{tiny:?under 0.001|{p_value:number2}})"
    )
    ONE_WAY = "is {shorter:?shorter|longer} where {driver} is higher"
    BOTH_WAYS = "goes with {driver}, through terms that pull both ways"
    SQUARE = "the square of {variable}"
    NO_FAILURES = "It has no failures."
    OBSERVED_RANGE = "{variable} ({low:number} to {high:number})"
    PAIR = "{first} and {second} ({rejected} of {tests} tests)"
    SYNTHETIC = "Synthetic traces"


class Note(Template):
    FILTER_IGNORED = "The environment filter is ignored, because environments are compared here."
    SEVERAL_UNITS = "{variable} is left out: it is given in {units}. Use one unit."
    PATCHY_VARIABLES = "Left out, as too few environments have a value: {variables:list6}."
    TOO_MANY_VARIABLES = "Only {most} conditions are searched, not {variables:list6}."
    INCOMPLETE_ENVIRONMENTS = "Left out, as conditions are missing there: {environments:list6}."
    ON_LIVES = (
        "MTBF is {unit:unit} run over failures{cap:?, capped at {cap:number}|}. Each "
        "environment counts alike."
    )
    ON_P_VALUES = (
        "The ordinary p ignores that the term is the best of many. The adjusted p is the share of "
        "shuffled lives whose best term fits as well as the first term here. A finding needs it to "
        "stay within {level:exact} when all systems are allowed for (Holm); anything less is a "
        "lead."
    )
    ON_GUARDED_RULE = (
        "A second term needs {environments} environments and must beat chance. The published rule "
        "adds any term that passes its F test, and soon fits noise perfectly."
    )
    ON_PUBLISHED_RULE = (
        "The published rule adds any term that passes its F test. With few environments it soon "
        "fits noise perfectly: go by the adjusted p and the leave-one-out error, not by R²."
    )
    THIN_LIVES = (
        "{count} of the {lives} MTBFs rest on fewer than {needed} failures, and may be out by "
        "half or more."
    )
    LIVES_ALIKE = (
        "The failure rates of {systems:list6} differ between the fitted environments no more than "
        "chance would make them, so there may be nothing to explain."
    )
    UNFAILED_LEFT_OUT = (
        "An environment without a failure has no MTBF, and is left out for {systems:list6}. "
        "With an overhaul cap it counts at the cap."
    )
    NOT_FITTED = "Not fitted: {systems:list6}. {reason}"
    NO_FUNCTION = "No function was found to predict by."
    EXTRAPOLATED = "The prediction for {systems:list6} is outside the observed range of conditions."
    NEEDS_VARIABLES = "Needs {variables}."
    OUTSIDE_RANGE = "Outside the observed range of {variables}."
    NO_POSITIVE_LIFE = "The function gives no positive life here."
    ONLY_A_LEAD = "It rests on a lead, not a finding."
    AVERAGE_IS_BETTER = "The plain average predicts left-out environments better."
    ON_ROUTES = (
        "A section weighs its share of all runs times its share of the network's length. A route's "
        "weight K is the sum over its sections."
    )
    ON_VARIABLES = (
        "A vehicle stands below {stopped:exact} km/h, and is parked, which is left out, after "
        "{parked:exact} minutes. It speeds up or brakes beyond {steady:exact} m/s², and is in a "
        "curve beyond {straight:exact}° of steering. A light load is 25–50% and an overload "
        "100–125%. Times and runs are those of one unbroken spell; a stop or bend that falls "
        "between two samples is missed, and makes the spell around it longer."
    )
    ON_EFFECTIVE_SIZE = (
        "Neighbouring samples are alike, so intervals and tests use the effective number of "
        "samples. They hold for the driving that was logged: other days, drivers or routes may "
        "differ more."
    )
    ON_DISSIMILARITY = (
        "η is the number of tests that reject at {level:percent} over the number that do not; "
        "above 1 two environments differ. It grows with the length of the traces."
    )
    LONGEST_TRACES_ONLY = (
        "Stationarity and correlations are listed for the {count} longest traces of each "
        "environment. The Conditions page gives them for any trace that you pick."
    )
    UNEQUAL_RATES = (
        "The traces were logged at different rates. A slower log misses short stops and sharp "
        "braking, which can make like environments look different."
    )
    NOT_STATIONARY = (
        "{count} of {channels} channels fail the stationarity test; up to 1 in 20 would by chance. "
        "The mean of such a channel depends on when it was logged."
    )
    NOT_DECAYING = (
        "In {count} of {channels} channels the autocorrelation does not die away, so one trace may "
        "not stand for the environment. Log for longer."
    )
    METHOD = (
        "MTBF is regressed stepwise on the environments' mean conditions. With few "
        "environments chance alone fits well, so the p-value is adjusted by permutation."
    )


def spoken(variable: str) -> str:
    return variable.replace("_", " ")
