"""Headings, and the names of variables in a sentence."""

from fleet_reliability.analysis.result import interval_labels

LABELS = {
    "r2": "R²",
    "p_value": "p",
    "p_adjusted": "Adjusted p",
    "p_all_systems": "p over all systems",
    "f_statistic": "F",
    "leave_one_out_error": "Leave-one-out error",
    "baseline_error": "Error of the plain average",
    "left_out_life": "Predicted when left out",
    **interval_labels(),
    "sd": "Standard deviation",
    "step": "Step (s)",
    "km": "Distance (km)",
    "zero_share": "At zero (%)",
    "distance": "Kolmogorov distance",
    "p_distribution": "p, distributions",
    "p_mean": "p, means",
    "eta": "η",
    "share": "Share (%)",
    "left_out": "Left out after it (%)",
    "k": "Weight K",
    "a": "a",
    "b": "b (1/s)",
    "c": "c (rad/s)",
    "d": "d (1/s)",
    "agreement": "Fit (r)",
}


def spoken(variable: str) -> str:
    return variable.replace("_", " ")
