"""The demo's conditions of use, and a short synthetic trace for each depot.

The conditions are the means that T. Nowakowski measured for his study of the Jelcz PR 110 U bus
(Wrocław, 1980). The traces are made up to resemble them, and do not replace them.
"""

from dataclasses import fields

from fleet_reliability.demo.driving import Duty, synthetic_trace
from fleet_reliability.demo.study import DEPOTS
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import conditions, traces
from fleet_reliability.records.storage.database import Database
from fleet_reliability.stats.conditions.variables import UNITS

# In the order of DEPOTS.
PUBLISHED_CONDITIONS = {
    "speed": (29.2, 19.1, 27.8, 27.0, 19.6),
    "stop_time": (7.7, 29.9, 18.6, 18.6, 13.9),
    "time_above_20": (48.3, 32.8, 54.7, 38.3, 42.0),
    "time_above_60": (29.0, 12.4, 26.0, 19.4, 24.2),
    "acceleration": (0.515, 0.515, 0.636, 0.55, 0.437),
    "deceleration": (1.03, 0.95, 1.17, 1.13, 0.81),
    "roughness": (321.0, 149.0, 162.0, 146.0, 198.0),
    "steering_angle": (0.64, 0.78, 0.83, 0.65, 0.94),
    "straight_run": (64.0, 86.0, 104.0, 101.0, 72.0),
    "curve_run": (11.1, 5.3, 10.4, 8.7, 4.5),
    "load": (58.0, 61.9, 53.1, 49.4, 57.0),
    "light_load_run": (144.0, 151.0, 337.0, 157.0, 225.0),
}
_SAMPLES = 14_400  # about four hours


def add_conditions(db: Database, seed: int) -> None:
    rows = [
        {"environment": depot, "variable": variable, "value": value, "unit": UNITS[variable]}
        for variable, values in PUBLISHED_CONDITIONS.items()
        for depot, value in zip(DEPOTS.values(), values, strict=True)
    ]
    with db.write(Permission.MANAGE):
        conditions.save(db, rows, source="Conditions published in the bus study")
        for place, depot in enumerate(DEPOTS.values()):
            duty = Duty(
                **{each.name: PUBLISHED_CONDITIONS[each.name][place] for each in fields(Duty)}
            )
            samples = synthetic_trace(duty, _SAMPLES, seed * len(DEPOTS) + place)
            traces.add(db, depot, "Synthetic shift", samples, synthetic=True)
