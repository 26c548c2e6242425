"""A table's columns as the grid shows them: headings, dates and the digits a reader needs."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from streamlit import column_config

from fleet_reliability.text import formats
from fleet_reliability.text.columns import Column, Kind
from fleet_reliability.text.tables import Context, cell_text

_SHORT_TABLE = 60
_MOST_DIGITS = 6
_HUGE = 1e13  # such as a hopeless χ², which the grid cannot show as a number


def known_columns(
    rows: pd.DataFrame, among: Sequence[str] = (), but: Sequence[str] = ()
) -> list[str]:
    """The columns that hold any value."""
    return [name for name in among or rows.columns if name not in but and rows[name].notna().any()]


def formatted(
    rows: pd.DataFrame, context: Context, table: str = "", unlike_rows: bool = False
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The values to show, and each column's configuration."""
    shown: dict[str, Any] = {}
    configs, decimals = {}, None
    if not unlike_rows:
        rows = _supported(rows)
    for name in rows.columns:
        cells, column, label = (
            rows[name].infer_objects(),
            context.column(name, table),
            context.heading(name, table),
        )
        if cells.dtype.kind not in "iuf":
            shown[name], configs[name], decimals = *_others(cells, column, label), None
            continue
        values = cells.to_numpy(float, na_value=np.nan)
        values = np.where(np.isfinite(values), values, np.nan)
        # The limits that follow an estimate share its decimals.
        if decimals is None or not column.is_limit:
            decimals = _decimals(_sizes(values))
        shown[name], configs[name] = _numbers(values, column, label, decimals or 0, unlike_rows)
    return pd.DataFrame(shown, rows.index), configs


def _supported(rows: pd.DataFrame) -> pd.DataFrame:
    """Large estimates and their limits to three digits, or to a tenth of a narrower interval."""
    rounded: dict[str, np.ndarray] = {}
    for name in rows.columns:
        trio = [name, f"{name}_low", f"{name}_high"]
        if not all(each in rows and rows[each].dtype.kind == "f" for each in trio):
            continue
        values = np.array([rows[each].to_numpy(float, na_value=np.nan) for each in trio])
        with np.errstate(all="ignore"):
            fineness = np.fmin(np.abs(values) / 100, (values[2] - values[1]) / 10)
            step = 10.0 ** np.floor(np.log10(fineness))
            coarse = np.isfinite(values) & (step > 1)
            rounded |= zip(
                trio, np.where(coarse, (values / step).round() * step, values), strict=True
            )
    return rows.assign(**rounded)


def with_marks(shown: pd.DataFrame, configs: dict[str, Any]) -> Any:
    """The values with the locale's marks, in place of the English formats in `configs`."""
    decimal, thousands = formats.marks()
    if (decimal, thousands) == (".", ","):
        return shown
    styled = shown.style
    for name, config in configs.items():
        if places := re.fullmatch(r"%,\.(\d)f", config["type_config"].get("format") or ""):
            config["type_config"]["format"] = None
            styled.format(
                None, [name], precision=int(places[1]), decimal=decimal, thousands=thousands
            )
    return styled


def _numbers(
    values: np.ndarray, column: Column, label: str, decimals: int, unlike_rows: bool
) -> tuple[Any, Any]:
    sizes, is_share = _sizes(values), column.kind is Kind.SHARE
    if column.kind is Kind.P_VALUE:  # no model is good for the digits of a tiny one
        text = ["< 0.001" if each < 0.001 else formats.about(each, 2) for each in values]
        return text, column_config.TextColumn(label, alignment="right")
    if column.kind is Kind.IDENTIFIER:
        return values, column_config.NumberColumn(label, format="%d")
    if is_share and not unlike_rows:
        return values * 100, column_config.NumberColumn(label, format="%,.1f")
    huge = (sizes >= _HUGE).any()
    if not is_share and not huge and (sizes % 1 == 0).all():
        return values, column_config.NumberColumn(label, format="%,.0f")
    if huge or unlike_rows or (len(values) <= _SHORT_TABLE and _too_unlike(sizes, decimals)):
        text = [cell_text(value, column) for value in values]
        return text, column_config.TextColumn(label, alignment="right")
    return values, column_config.NumberColumn(label, format=f"%,.{decimals}f")


def _others(values: pd.Series, column: Column, label: str) -> tuple[pd.Series, Any]:
    if values.dtype.kind == "M":
        timed = (values.dropna() != values.dropna().dt.normalize()).any()
        form = formats.day_pattern() + " HH:mm" * bool(timed)
        return values, column_config.DatetimeColumn(label, format=form)
    if values.dtype == object or values.dtype == bool:
        values = values.map(lambda value: cell_text(value, column))
    return values.astype("str"), column_config.TextColumn(label)


def _sizes(values: np.ndarray) -> np.ndarray:
    return np.abs(values[np.abs(values) > 0])


def _decimals(sizes: np.ndarray) -> int | None:
    """Three digits for the smaller values, and no zeros that all end in. None for whole numbers."""
    if (sizes % 1 == 0).all():
        return None
    typical = np.quantile(sizes, 0.25)
    for places in range(6):
        if typical >= 10.0 ** (2 - places) or (places > 1 and (sizes.round(places) == sizes).all()):
            return places
    return 6 if sizes.max() < 0.1 else 3


def _too_unlike(sizes: np.ndarray, decimals: int) -> bool:
    """Whether shared decimals would show the smallest as 0, or the largest with noise."""
    noisy = decimals > 0 and sizes.max() >= 10.0 ** (_MOST_DIGITS - decimals)
    return bool(noisy or sizes.min() < 10.0**-decimals)
