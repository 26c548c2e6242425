"""A table's columns as the grid shows them: headings, dates and the digits a reader needs."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from streamlit import column_config

from fleet_reliability.analysis.result import cell_text, heading

_SHORT_TABLE = 60
_MOST_DIGITS = 6
_HUGE = 1e13


def known_columns(
    rows: pd.DataFrame, among: Sequence[str] = (), but: Sequence[str] = ()
) -> list[str]:
    """The columns that hold any value."""
    return [name for name in among or rows.columns if name not in but and rows[name].notna().any()]


def formatted(
    rows: pd.DataFrame, labels: Mapping[str, str], unlike_rows: bool = False
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The values to show, and each column's configuration."""
    shown, formats = rows.infer_objects(), {}
    for names in _with_their_limits(shown):
        peers = shown[names].select_dtypes("number").astype(float).to_numpy().ravel()
        for name in names:
            label = heading(name, labels)
            if shown[name].dtype.kind in "iuf":
                shown[name], formats[name] = _numbers(shown[name], label, peers, unlike_rows)
            else:
                shown[name], formats[name] = _others(shown[name], label)
    return shown, formats


def _with_their_limits(rows: pd.DataFrame) -> list[list[str]]:
    """An estimate and the limits that follow it share their decimals."""
    groups: list[list[str]] = []
    for name in rows.columns:
        if groups and re.search(r"(^|_)(low|high)$", name):
            groups[-1].append(name)
        else:
            groups.append([name])
    return groups


def _numbers(
    values: pd.Series, label: str, peers: np.ndarray, unlike_rows: bool
) -> tuple[pd.Series, Any]:
    values = values.astype(float).where(np.isfinite)
    # A small p-value must not read as 0.000, nor a hopeless χ² fill the table's width.
    if re.search(r"(^|_)p_", str(values.name)) or values.abs().max() > _HUGE:
        return values, column_config.NumberColumn(label, format="%.2g")
    scale = 100 if label.endswith("(%)") else 1
    if scale == 100 and not unlike_rows:
        return values * scale, column_config.NumberColumn(label, format="%,.1f")
    if scale == 1 and (values.dropna() % 1 == 0).all():
        return values, column_config.NumberColumn(label, format="%,.0f")
    sizes = np.abs(peers[np.isfinite(peers) & (peers != 0)])
    if unlike_rows or (len(values) <= _SHORT_TABLE and _too_unlike(sizes)):
        text = values.map(lambda value: cell_text(value, scale))
        return text, column_config.TextColumn(label, alignment="right")
    return values, column_config.NumberColumn(label, format=f"%,.{_decimals(sizes)}f")


def _others(values: pd.Series, label: str) -> tuple[pd.Series, Any]:
    if values.dtype.kind == "M":
        timed = (values.dropna() != values.dropna().dt.normalize()).any()
        form = "YYYY-MM-DD HH:mm" if timed else "YYYY-MM-DD"
        return values, column_config.DatetimeColumn(label, format=form)
    if values.dtype == object or values.dtype == bool:
        values = values.map(cell_text)
    return values.astype("str"), column_config.TextColumn(label)


def _decimals(sizes: np.ndarray) -> int:
    """Three digits for the smaller values."""
    typical = np.quantile(sizes, 0.25)
    return next(
        (places for places in range(6) if typical >= 10.0 ** (2 - places)),
        6 if sizes.max() < 0.1 else 3,
    )


def _too_unlike(sizes: np.ndarray) -> bool:
    """Shared decimals would show the smallest as 0, or the largest with a tail of noise."""
    decimals = _decimals(sizes)
    noisy = decimals > 0 and sizes.max() >= 10.0 ** (_MOST_DIGITS - decimals)
    return bool(noisy or sizes.min() < 10.0**-decimals)
