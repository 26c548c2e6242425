"""One period against another, with each unit compared with itself."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, ndtri, stdtrit, xlogy

from fleet_reliability.stats.estimate import UNKNOWN, Estimate, Floats, tail_share


@dataclass(frozen=True, eq=False)
class Tally:
    """By unit: the sum of its events' amounts, the sum of their squares, and its exposure."""

    total: Floats
    squares: Floats
    exposure: Floats

    @classmethod
    def of(cls, unit: np.ndarray, exposure: Floats, amounts: Floats | None = None) -> "Tally":
        total = np.bincount(unit, amounts, len(exposure)).astype(float)
        squares = total if amounts is None else np.bincount(unit, amounts**2, len(exposure))
        return cls(total, squares.astype(float), exposure)


def _paired(later: Tally, earlier: Tally) -> tuple[np.ndarray, Floats]:
    """The units seen in both periods, and the later period's share of their exposure."""
    both = (later.exposure > 0) & (earlier.exposure > 0)
    return both, later.exposure[both] / (later.exposure + earlier.exposure)[both]


def rate_ratio(later: Tally, earlier: Tally, confidence: float) -> Estimate:
    """Mantel and Haenszel's ratio, with the wider of the chance and the between-units interval."""
    both, share = _paired(later, earlier)
    top, bottom = later.total[both] * (1 - share), earlier.total[both] * share
    if not (top.sum() > 0 and bottom.sum() > 0):
        return UNKNOWN if not top.sum() > 0 else Estimate(np.inf, np.nan, np.nan)
    ratio, tail, units = top.sum() / bottom.sum(), tail_share(confidence), int(both.sum())
    squares = (later.squares + earlier.squares)[both]
    margin = -ndtri(tail) * np.sqrt(squares @ (share * (1 - share)) / top.sum() / bottom.sum())
    if units > 2:
        between = np.sqrt(((top - ratio * bottom) ** 2).sum() * units / (units - 1)) / top.sum()
        margin = max(margin, -stdtrit(units - 1, tail) * between)
    return Estimate(*(ratio * np.exp([0, -margin, margin])).tolist())


def rise_p_value(later: Tally, earlier: Tally) -> float:
    """That the later counts are this high by chance, even without the unit that rose most."""
    both, share = _paired(later, earlier)
    recent, total = later.total[both], (later.total + earlier.total)[both]
    kept = np.arange(len(share)) != np.argmax(np.append(recent - total * share, -np.inf))
    recent, total, share = recent[kept], total[kept], share[kept]
    if not recent.sum():
        return 1.0
    # Repeats bunch the counts. That is measured around the risen rate, or a rise would hide.
    odds = (recent @ (1 - share) + 0.5) / ((total - recent) @ share + 0.5)
    risen = odds * share / (odds * share + 1 - share)
    bunching = max(((recent - total * risen) ** 2).sum() / (total @ (risen * (1 - risen))), 1)
    seen, rest = recent.sum() / bunching, (total - recent).sum() / bunching
    return float(betainc(seen, rest + 1, total @ share / total.sum()))


def rise_evidence(recent: Floats, earlier: Floats, share: Floats) -> Floats:
    """The log likelihood ratio for a higher rate in the period with this share of exposure."""
    total = np.maximum(recent + earlier, 1)
    ratio = xlogy(recent, recent / (total * share)) + xlogy(
        earlier, earlier / (total * (1 - share))
    )
    return np.where(recent > total * share, ratio, 0.0)
