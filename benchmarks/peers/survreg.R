# Fits the lives in the first file; writes log-likelihoods to the second; prints CPU seconds.
library(survival)
paths <- commandArgs(trailingOnly = TRUE)
lives <- read.csv(paths[1])
groups <- split(lives, lives$group)

inspected <- any(lives$working_at < lives$time)

fit_group <- function(group) {
  seen <- if (inspected) {
    with(group, Surv(ifelse(working_at > 0, working_at, NA), ifelse(failed, time, NA), type = "interval2"))
  } else {
    with(group, Surv(time, failed))
  }
  sapply(c("exponential", "weibull", "gaussian", "lognormal"), function(family) {
    model <- survreg(seen ~ 1, dist = family)
    reach <- qnorm(0.975) * sqrt(diag(model$var))
    limits <- cbind(model$icoef[seq_along(reach)] - reach, model$icoef[seq_along(reach)] + reach)
    model$loglik[2]
  })
}

seconds <- Inf
for (round in 1:as.integer(paths[3])) {
  spent <- system.time(heights <- sapply(groups, fit_group))
  seconds <- min(seconds, spent[["user.self"]] + spent[["sys.self"]])
}
writeLines(sprintf("%.10f", heights), paths[2])
cat(seconds)
