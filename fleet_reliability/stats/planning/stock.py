"""The fewest spares that see a whole mission through."""

import numpy as np

from fleet_reliability.stats.estimate import Floats
from fleet_reliability.stats.planning.counts import at_most, smallest_covering

_MARGIN = 100  # no part need be this many times surer than its share of the risk


def kit(mean: Floats, variance: Floats, size: Floats, chance: float) -> Floats:
    """Packs of each part, so that all suffice together with this chance. Demands are independent.

    Marginal allocation: next comes the pack that adds most to that chance for its `size`.
    """
    least = smallest_covering(chance, mean, variance)
    most = smallest_covering(1 - (1 - chance) / (_MARGIN * max(len(mean), 1)), mean, variance)
    missing = np.log(chance) - np.log(at_most(least, mean, variance)).sum()
    if missing <= 0:
        return least
    steps = (most - least).astype(int)
    part = np.repeat(np.arange(len(mean)), steps)
    held = least[part] + np.arange(len(part)) - (np.cumsum(steps) - steps)[part]
    before, after = (at_most(held + more, mean[part], variance[part]) for more in (0, 1))
    gain = np.log(after / before)
    order = np.argsort(-gain / size[part], kind="stable")
    taken = order[: np.searchsorted(np.cumsum(gain[order]), missing) + 1]
    return least + np.bincount(part[taken], minlength=len(mean))
