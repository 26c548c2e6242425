"""A figure with what it takes to hand it on."""

from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go


@dataclass(frozen=True)
class Chart:
    """`title` and `scope` are plain text. `name` is unique on its page, and names its files."""

    name: str
    title: str
    figure: go.Figure
    data: pd.DataFrame
    scope: str = ""
