"""A million simulated failures against numpy drawing their random numbers alone.

python -m benchmarks.repair_simulation
"""

import timeit
from collections.abc import Callable

import numpy as np

from fleet_reliability.stats.repairs.simulation import RepairModel, simulate

FAILURES, RUNS, TARGET = 1_000_000, 200, 5
CUTS = (0, 0.25, 0.5, 0.75, 1)
MODELS = {
    "the study's electrics, 32.6% effective": RepairModel(40, 2.07, 2, 1.4, 0.8, erlang_stages=2),
    "exponential gaps, 90% effective": RepairModel(40, 0.11, 2),
}


def measure(model: RepairModel) -> None:
    rng = np.random.default_rng(1)
    primaries = round(FAILURES / (1 + model.secondaries_per_primary) / RUNS)

    def draw_only() -> None:
        rng.standard_gamma(model.shape, RUNS * primaries)
        secondaries = rng.poisson(model.secondaries_per_primary, RUNS * primaries).sum()
        rng.standard_gamma(model.erlang_stages, secondaries)
        rng.random(secondaries)

    def with_cuts() -> None:
        simulate(model, RUNS, primaries, rng).secondaries_left(CUTS)

    def with_up_times() -> None:
        runs = simulate(model, RUNS, primaries, rng)
        runs.secondaries_left(CUTS)
        runs.up_times()

    drawing = _seconds(draw_only)
    print(f"  {'random numbers alone':<32}{drawing * 1000:6.0f} ms")
    for name, work in (("simulation and five cuts", with_cuts), ("and up-times", with_up_times)):
        ratio = _seconds(work) / drawing
        verdict = "met" if ratio <= TARGET else "MISSED"
        print(f"  {name:<32}{ratio * drawing * 1000:6.0f} ms {ratio:5.1f} × ({TARGET} {verdict})")


def _seconds(work: Callable[[], None]) -> float:
    return min(timeit.repeat(work, number=1, repeat=7))


if __name__ == "__main__":
    for title, each in MODELS.items():
        print(f"{FAILURES:,} failures: {title}")
        measure(each)
