"""How the work on a driving trace grows with its length.

    python -m benchmarks.traces

Times are CPU seconds, the best of three rounds, on synthetic traces of four channels with uneven
sampling and gaps. Ten times the samples should take no more than twelve times as long.
"""

import sys
import tempfile
import time
import tracemalloc
from itertools import combinations
from pathlib import Path

import pandas as pd

from fleet_reliability.analysis.conditions.driving import on_clock
from fleet_reliability.analysis.conditions.trace_import import add_traces
from fleet_reliability.demo.driving import Duty, synthetic_trace
from fleet_reliability.files.traces import read_traces
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.stats.conditions import process
from fleet_reliability.stats.conditions.distributions import fit_variable
from fleet_reliability.stats.conditions.samples import compare
from fleet_reliability.stats.conditions.variables import derive

ROUNDS = 3
SIZES = (100_000, 1_000_000)
TARGET = 12


def synthetic_file(samples: int) -> bytes:
    return synthetic_trace(Duty(), samples, 1).round({"seconds": 2}).to_csv(index=False).encode()


def stages(content: bytes) -> dict[str, float]:
    marks = {"start": time.process_time()}
    frame = read_traces(content).traces[""]
    marks["reading the file"] = time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        db = open_database(Path(folder) / "fleet.db")
        add_traces(db, "North", {"trace": frame})
        db.close()
    marks["storing it and its means"] = time.process_time()
    trace = on_clock(frame)
    marks["resampling"] = time.process_time()
    samples = derive([trace])
    for name, sample in samples.items():
        fit_variable(sample, piecewise=name == "speed")
        compare(sample, sample)
    marks["variables, fits and tests"] = time.process_time()
    for values in trace.channels.values():
        process.stationarity(values)
        process.autocorrelation(trace.ticks, values, trace.step)
    for first, second in combinations(trace.channels.values(), 2):
        process.correlate(first, second)
    marks["process checks"] = time.process_time()
    return dict(pd.Series(marks).diff().dropna())


def main() -> int:
    files = {size: synthetic_file(size) for size in SIZES}
    table = pd.DataFrame(
        {
            size: pd.DataFrame([stages(content) for _ in range(ROUNDS)]).min()
            for size, content in files.items()
        }
    )
    table.loc["all"] = table.sum()
    table["ratio"] = table[SIZES[1]] / table[SIZES[0]]
    print(table.round(3).to_string())
    tracemalloc.start()
    stages(files[SIZES[1]])
    print(f"Peak traced memory, longer trace: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    return int(table["ratio"]["all"] > TARGET)


if __name__ == "__main__":
    sys.exit(main())
