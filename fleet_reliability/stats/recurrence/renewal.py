"""The renewal function H(t) and the availability A(t), from a life and its repair times."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fleet_reliability.stats.estimate import Floats

Curve = Callable[[Floats], Floats]

_STEPS = 1 << 15
# The sum of all convolutions never dies out, so it is damped for the transform and restored.
_PADDING, _DAMPING = 4, 1e-12


@dataclass(frozen=True, eq=False)
class Renewal:
    """Expected counts since a new item started."""

    failures: Floats
    repairs: Floats  # finished: H(t) with repair time

    @property
    def availability(self) -> Floats:
        """A(t). An item is down exactly when it has had one more failure than repairs."""
        return np.clip(1 - (self.failures - self.repairs), 0, 1)


def renewal(
    unreliability: Curve,
    times: Floats,
    repair_times: Floats | None = None,
    first_life: Curve | None = None,
) -> Renewal:
    """Σ Fₙ, or Σ Fₙ ∗ Gₙ with G the distribution of `repair_times`, summed by Fourier transform.

    `first_life` is the unreliability from new, if it differs from that after a repair.
    """
    step = times.max() / (_STEPS - 1)
    grid = np.arange(_STEPS)
    damping = _DAMPING ** (grid / (_PADDING * _STEPS))

    def transform(masses: Floats) -> np.ndarray:
        return np.fft.rfft(masses * damping, _PADDING * _STEPS)

    def counted(spectrum: np.ndarray) -> Floats:
        masses = np.fft.irfft(spectrum)[:_STEPS] / damping
        total = np.cumsum(masses) - masses / 2
        total[0] = 0.0
        return np.maximum(np.interp(times, grid * step, total), 0)

    def of_life(curve: Curve) -> np.ndarray:
        return transform(np.diff(curve((grid + 0.5) * step), prepend=0.0))

    life = of_life(unreliability)
    repair = 1.0 if repair_times is None else transform(_on_grid(repair_times / step))
    failures = (of_life(first_life) if first_life else life) / (1 - life * repair)
    so_far = counted(failures)
    return Renewal(so_far, so_far if repair_times is None else counted(failures * repair))


def steady_availability(up_time: float, down_time: float) -> float:
    """The limit of A(t), T0 / (T0 + U0)."""
    return up_time / (up_time + down_time)


def _on_grid(steps: Floats) -> Floats:
    """Times as masses on the grid, each split between its neighbours so that the mean is kept."""
    steps = np.minimum(steps, _STEPS)
    below = steps.astype(int)
    beyond = steps - below
    masses = np.bincount(below, 1 - beyond, _STEPS + 2) + np.bincount(below + 1, beyond, _STEPS + 2)
    return masses[:_STEPS] / len(steps)
