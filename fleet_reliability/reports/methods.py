"""How each analysis works, in a paragraph for the report's reader."""

METHODS = {
    "overview": (
        "A failure is a workshop visit with a corrective card. Use between failures is all "
        "observed running, that of vehicles which never failed included, divided by the failures. "
        "Overlapping orders count once in downtime, which a visit's cards share by labour."
    ),
    "reliability": (
        "Mean use between failures has exact Poisson limits. Life distributions are fitted by "
        "maximum likelihood, with lives that are still running treated as censored, and are "
        "ranked by AICc. Fewer than five failures get a rate but no fit."
    ),
    "recurrence": (
        "The mean cumulative function averages failures over the vehicles observed at each age, "
        "with the variance of Lawless and Nadeau. Trend tests ask if the rate changes with age."
    ),
    "environments": (
        "The adaptation index is a system's mean life in an environment divided by its best mean "
        "life in any. Differences are tested as rate ratios, with the variance taken between "
        "vehicles and Holm's correction for the number of comparisons."
    ),
    "workshop": (
        "Labour share is labour hours over downtime hours, on closed visits that have both. "
        "Status histories split downtime into queue, work and waiting. Operational availability "
        "counts unplanned downtime; real availability counts planned downtime too."
    ),
    "repair-quality": (
        "A failure is secondary if it follows a repair of the same system on the same vehicle "
        "within the window. Some do so by chance; the adjusted effectiveness takes those out."
    ),
    "repair-simulation": (
        "Primary failures and their repeats are simulated with parameters fitted to the records, "
        "and a share of the repeats is then removed. Savings count only repeats beyond chance."
    ),
    "forecast": (
        "Each vehicle's recent use is joined with its failure rates. The 90% prediction intervals "
        "allow for uncertain rates, differences between vehicles and repeat failures."
    ),
    "conditions": (
        "Mean life is regressed stepwise on the environments' mean conditions. With few "
        "environments chance alone fits well, so the p-value is adjusted by permutation."
    ),
}
