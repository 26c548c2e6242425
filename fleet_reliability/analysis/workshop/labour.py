"""Labour hours against downtime, over the closed visits that have both."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import monthly
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.work import NO_WORKSHOP, Work
from fleet_reliability.analysis.history import History
from fleet_reliability.errors import FleetError

MEASURES = {"labour_hours": "Labour", "downtime_hours": "Downtime"}
_CLASSES = 10
_WIDTHS = np.array([0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 24, 48, 72, 168, 336, 720])
_POINTS = 2_000


def compared(work: Work) -> pd.DataFrame:
    visits, kept = (
        work.visits[["model", "workshop", "opened_at", "unplanned", *MEASURES]],
        _has_both(work),
    )
    return visits if kept.all() else visits[kept]


def statistics(visits: pd.DataFrame) -> pd.DataFrame:
    """Mean, standard deviation, maximum and intensity of both measures."""
    return pd.DataFrame(
        {
            "measure": title,
            "visits": len(visits),
            "mean_hours": visits[name].mean(),
            "sd_hours": visits[name].std(),
            "maximum_hours": visits[name].max(),
            "intensity": 1 / visits[name].mean() if len(visits) else np.nan,
        }
        for name, title in MEASURES.items()
    )


def classes(visits: pd.DataFrame, width: float | None = None) -> pd.DataFrame:
    """Visits in up to ten classes that both measures share. The last class has no upper end."""
    if width is not None and not 0 < width < np.inf:
        raise FleetError("The width of a class must be a number of hours above 0.")
    hours = [visits[name].to_numpy() for name in MEASURES]
    if width is None:
        # Equal classes up to the longest visit would put nearly all the others into the first.
        usual = max(np.quantile(each, 0.9) for each in hours) if len(visits) else 0
        width = _WIDTHS[min(np.searchsorted(_WIDTHS, usual / _CLASSES), len(_WIDTHS) - 1)]
    worked, down = (np.minimum(each / width + 1e-9, _CLASSES - 1).astype(int) for each in hours)
    size = max(worked.max(initial=-1), down.max(initial=-1)) + 1
    lower = np.arange(size) * float(width)
    return pd.DataFrame(
        {
            "from_hours": lower,
            "to_hours": np.where(np.arange(size) < _CLASSES - 1, lower + width, np.nan),
            "labour_visits": np.bincount(worked, minlength=size),
            "downtime_visits": np.bincount(down, minlength=size),
        }
    )


def shares(history: History, work: Work, visits: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The labour share by workshop, system, model and month."""
    edges = monthly.months(history)
    systems = _by_system(history, work)
    workshop, model = visits["workshop"].cat, visits["model"].cat
    ranked = {
        "workshop": _share("workshop", [*workshop.categories, NO_WORKSHOP], workshop.codes, visits),
        "system": systems,
        "model": _share("model", list(model.categories), model.codes, visits),
    }
    months = _share("month", list(edges[:-1]), monthly.month_of(edges, visits["opened_at"]), visits)
    return {
        name: table.sort_values("labour_share", ignore_index=True) for name, table in ranked.items()
    } | {"month": months.reset_index(drop=True)}


def points(history: History, visits: pd.DataFrame) -> pd.DataFrame:
    """As many visits as a scatter can show, the same ones each time."""
    if len(visits) > _POINTS:
        rows = np.random.default_rng(0).choice(len(visits), _POINTS, replace=False)
        visits = visits.iloc[np.sort(rows)]
    orders = history.coded.orders
    theirs = np.isin(orders.visit, visits.index, kind="table")
    first = pd.Series(orders.id[theirs]).groupby(orders.visit[theirs]).first()
    return visits.assign(order_id=first[visits.index]).reset_index(drop=True)


def planned_share(work: Work) -> float:
    hours = work.cards["labour_hours"]
    return float(hours[work.cards["planned"]].sum() / hours.sum()) if hours.sum() else np.nan


def _by_system(history: History, work: Work) -> pd.DataFrame:
    size = len(history.systems) + 1
    kept = _has_both(work)[work.cards["row"]]
    row, system, worked, down = (
        work.cards[name].to_numpy()[kept] for name in ("row", "system", *MEASURES)
    )
    worked[np.isnan(worked)] = 0
    system = system.astype(np.int64) % size
    cards = pd.DataFrame({"labour_hours": worked, "downtime_hours": down}, copy=False)
    table = _share("system", [*history.systems, NO_SYSTEM], system, cards)
    table["visits"] = np.bincount(arrays.distinct_pairs(row, system, size)[1], minlength=size)[
        table.index
    ]
    return table


def _has_both(work: Work) -> np.ndarray:
    return np.asarray(work.visits["labour_hours"].notna() & work.visits["downtime_hours"].notna())


def _share(
    title: str, names: list[object], codes: pd.Series | np.ndarray, rows: pd.DataFrame
) -> pd.DataFrame:
    """Labour over downtime for each name. A code of -1 stands for the last name."""
    group = np.array(codes, dtype=np.int64)
    group[group < 0] = len(names) - 1
    table = pd.DataFrame({title: names, "visits": np.bincount(group, minlength=len(names))})
    for name in MEASURES:
        table[name] = np.bincount(group, rows[name].to_numpy(), len(names))
    table = table[(table["labour_hours"] > 0) & (table["downtime_hours"] > 0)]
    return table.assign(labour_share=table["labour_hours"] / table["downtime_hours"])
