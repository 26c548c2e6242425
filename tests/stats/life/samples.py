"""Lives that several tests share."""

import numpy as np
import pandas as pd
from scipy.stats import gamma

from fleet_reliability.stats.life.data import LifeData
from tests.shared_data import PUBLISHED

IDLERS = PUBLISHED / "idlers.csv"


def idlers():
    return LifeData(**pd.read_csv(IDLERS))


def made_up(late_entry=False):
    """60 synthetic lives from a formula that R can repeat, with ties and censoring.

    i <- 1:60; life <- round(1000 * qgamma((i - 0.5) / 60, 2.5), -1)
    end <- 900 + (i * 37) %% 61 * 130; time <- pmin(life, end); failed <- life <= end
    entry <- ifelse(i %% 3 == 0, time * ((i * 7) %% 10) / 12, 0)
    """
    number = np.arange(1, 61)
    life = np.round(1000 * gamma.ppf((number - 0.5) / 60, 2.5), -1)
    end = 900 + number * 37 % 61 * 130
    time = np.minimum(life, end)
    entry = np.where(number % 3 == 0, time * (number * 7 % 10) / 12, 0)
    return LifeData(time, life <= end, entry=entry if late_entry else None)
