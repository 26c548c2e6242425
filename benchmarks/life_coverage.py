"""How often the 95% intervals of life fits hold the truth, on synthetic lives.

python -m benchmarks.life_coverage [--samples 2000]
"""

import argparse
from dataclasses import dataclass

import numpy as np

from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.families import Distribution, distribution
from fleet_reliability.stats.life.fitting import fit_families
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier

TRUTHS = (
    distribution("exponential", scale=5e4),
    distribution("weibull", shape=2.2, scale=8e4),
    distribution("normal", mu=9e4, sigma=1.5e4),
    distribution("lognormal", mu=10.5, sigma=0.7),
    distribution("gamma", shape=2.5, scale=2e4),
    distribution("generalised_gamma", mu=10.5, sigma=0.6, q=0.5),
)


@dataclass(frozen=True)
class Design:
    name: str
    lives: int
    stop_at_share: float | None = None  # a bench test; else censored at random, about 30%
    late_entry: bool = False

    def draw(self, truth: Distribution, generator: np.random.Generator) -> LifeData:
        for_entry, for_life, for_end = generator.random((3, self.lives))
        # On the scale of the share failed, so that one design suits every family.
        entered = np.maximum(for_entry - 0.4, 0) * self.late_entry
        life = entered + (1 - entered) * for_life
        end = self.stop_at_share or entered + (1 - entered) * for_end ** (3 / 7)
        entry = np.where(entered > 0, truth.quantile(entered), 0)
        return LifeData(truth.quantile(np.minimum(life, end)), life <= end, entry=entry)


DESIGNS = (
    Design("10 lives", 10),
    Design("30 lives", 30),
    Design("100 lives, 85% censored", 100, stop_at_share=0.15),
    Design("80 lives, late entry", 80, late_entry=True),
    Design("160 lives", 160),
    Design("500 lives", 500),
)


def coverage(truth: Distribution, design: Design, samples: int, seed: int = 0) -> dict[str, float]:
    """The share of intervals that hold the truth, among the samples that have a fit."""
    generator = np.random.default_rng(seed)
    median = truth.quantile(0.5)
    true = truth.parameters | {
        "mean": truth.mean(),
        "sd": truth.sd(),
        "B10": truth.quantile(0.1),
        "R": truth.reliability(median),
        "hazard": truth.hazard(median),
    }
    held = []
    for _ in range(samples):
        fitted = fit_families(design.draw(truth, generator), [truth.family.name]).best
        if fitted is not None:
            found = [
                *fitted.parameter_estimates().values(),
                *(fitted.mean(), fitted.sd(), fitted.quantile(0.1)),
                fitted.estimate(lambda model: -model.log_reliability(median)),
                fitted.estimate(lambda model: model.hazard(median)),
            ]
            wanted = (true | {"R": -np.log(true["R"])}).values()
            held.append([one.low <= at <= one.high for one, at in zip(found, wanted, strict=True)])
    if len(held) < samples / 2:
        return {}
    return dict(zip(true, np.mean(held, axis=0).tolist(), strict=True))


def kaplan_meier_coverage(design: Design, samples: int, seed: int = 0) -> float:
    generator, truth = np.random.default_rng(seed), TRUTHS[1]
    share = (design.stop_at_share or 0.8) / 2
    bands = [
        kaplan_meier(design.draw(truth, generator)).at(truth.quantile(share))
        for _ in range(samples)
    ]
    return float(np.mean([band.low <= 1 - share <= band.high for band in bands]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000)
    samples = parser.parse_args().samples
    for design in DESIGNS:
        print(
            f"{design.name}\n  {'Kaplan-Meier':18} R {kaplan_meier_coverage(design, samples):.1%}"
        )
        for truth in TRUTHS:
            shares = coverage(truth, design, samples)
            line = "  ".join(f"{name} {share:.1%}" for name, share in shares.items())
            print(f"  {truth.family.label:18} {line or 'not fitted: too few failures'}", flush=True)


if __name__ == "__main__":
    main()
