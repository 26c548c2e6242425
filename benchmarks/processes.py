"""One Python process, timed by the clock. Needs a Unix, for a child's peak memory."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes


def run(*arguments: object) -> Run:
    began = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.PIPE
    ) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"A step failed: {arguments}")
    return Run(time.perf_counter() - began, usage.ru_maxrss / 1024, output)
