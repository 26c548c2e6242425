"""The public data sets, imported the way a user would: through the command line.

Each function fills the database at `target` and returns the JSON report of its cards.
"""

import io
import json
from contextlib import redirect_stderr, redirect_stdout

from fleet_reliability.cli.main import run
from tests.shared_data import real_data

# PM01 is a breakdown. The source does not explain the other types: they count as planned.
EXCAVATOR_OPTIONS = (
    *("--value", "kind:PM01=corrective"),
    *("--value", "kind:*=preventive"),
    "--skip-bad-rows",
)
CINCINNATI_OPTIONS = (
    *("--map", "environment=department_name"),
    *("--map", "workshop=location_name"),
    *("--map", "description=repair_reason_desc"),
)


def command(target, *arguments):
    """The exit code, standard output and standard error of one command."""
    output, errors = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in "ab")
    with redirect_stdout(output), redirect_stderr(errors):
        code = run(["--db", str(target), *map(str, arguments)])
    return code, output.buffer.getvalue().decode(), errors.buffer.getvalue().decode()


def json_of(target, *arguments):
    code, output, errors = command(target, *arguments, "--json")
    assert code == 0, errors
    return json.loads(output)


def import_madison(target, readings="last_readings.csv"):
    json_of(target, "import", "vehicles", real_data("madison/vehicles.csv"))
    json_of(target, "import", "readings", real_data(f"madison/{readings}"))
    return json_of(target, "import", "cards", real_data("madison/cards.csv"))


def import_excavators(target):
    orders = real_data("excavators/orders.csv")
    return json_of(target, "import", "cards", orders, *EXCAVATOR_OPTIONS)


def import_cincinnati(target):
    """332,420 orders: about ten seconds."""
    orders = real_data("cincinnati/orders.csv.gz")
    return json_of(target, "import", "cards", orders, *CINCINNATI_OPTIONS)
