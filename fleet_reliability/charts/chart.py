"""A figure with what it takes to hand it on."""

from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go


@dataclass(frozen=True)
class Chart:
    """A figure and its data. Titles are plain text. `name` is unique on a page, and names files.

    A trace's `ids`, from `theme.opens`, say what a click on each of its marks opens.
    """

    name: str
    title: str
    figure: go.Figure
    data: pd.DataFrame
    scope: str = ""
    note: str = ""  # what a reader needs even without the title, such as a fit's parameters
