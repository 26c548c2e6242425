"""A figure with what it takes to hand it on."""

from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go


@dataclass(frozen=True)
class Chart:
    """A figure and its data. Titles are plain text. `name` is unique on a page, and names files."""

    name: str
    title: str
    figure: go.Figure
    data: pd.DataFrame
    scope: str = ""
