"""The failures of all systems in one pass."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.history import History


def system_failures(history: History) -> pd.DataFrame:
    """One row for each failure of each system: the first corrective card it has in a visit."""
    cards = history.cards
    system = cards["system"].cat.codes.to_numpy()
    rows = np.flatnonzero((cards["kind"] == "corrective").to_numpy() & (system >= 0))
    pair = cards["visit"].to_numpy()[rows] * len(history.systems) + system[rows]
    columns = [
        "visit",
        "vehicle",
        "model",
        "environment",
        "system",
        "opened_at",
        "position",
        "counted",
    ]
    return cards[columns].iloc[rows[~pd.Index(pair).duplicated()]].reset_index(drop=True)
