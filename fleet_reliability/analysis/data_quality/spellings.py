"""Names that may be two spellings of one thing."""

import re
from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from fleet_reliability.analysis.history import History
from fleet_reliability.text.spelling import fold


def lookalikes(history: History) -> pd.DataFrame:
    """Pairs that differ only in spaces, punctuation, accents, leading zeros or a plural."""
    rows = [
        (kind, group[0], other)
        for kind, names in (
            ("vehicle", history.vehicles["vehicle"]),
            ("system", history.systems),
        )
        for group in _groups(names, plurals=kind == "system")
        for other in group[1:]
    ]
    return pd.DataFrame(rows, columns=["kind", "name", "other_spelling"])


def _groups(names: Iterable[str], *, plurals: bool) -> Iterable[list[str]]:
    groups = defaultdict(list)
    for name in names:
        # Runs of digits stay apart: 1-23 is not 12-3.
        pieces = [piece.lstrip("0") for piece in re.findall(r"\d+|[^\W\d_]", fold(name))]
        groups[tuple(pieces[:-1] if plurals and pieces[-1:] == ["s"] else pieces)].append(name)
    return groups.values()
