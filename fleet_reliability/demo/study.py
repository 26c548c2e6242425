"""The figures that the synthetic fleet is built on.

The mean lives of fourteen systems in five environments are from T. Nowakowski's study of how
conditions of use affect the reliability of the Jelcz PR 110 U bus (Wrocław, 1980). The depots'
names and every other figure here are made up.
"""

from dataclasses import dataclass

# The study's environment codes, and the depots that stand for them.
DEPOTS = {"11": "North", "21": "Harbour", "31": "Airport", "32": "Riverside", "33": "Hillside"}

# Thousand km between failures, in the order of DEPOTS.
PUBLISHED_MEAN_LIFE = {
    "Clutch": (11.16, 25.6, 81.8, 19.3, 16.0),
    "Gearbox": (333.0, 447.0, 667.0, 164.0, 500.0),
    "Front axle": (250.0, 714.0, 77.9, 119.0, 77.0),
    "Rear axle": (333.0, 185.0, 136.5, 350.0, 500.0),
    "Brakes": (23.8, 12.7, 15.5, 21.7, 13.4),
    "Wheels": (350.0, 14.8, 167.0, 222.0, 111.0),
    "Steering": (250.0, 118.0, 500.0, 192.0, 500.0),
    "Front suspension": (250.0, 103.0, 182.0, 98.5, 111.0),
    "Rear suspension": (22.3, 20.7, 18.0, 29.1, 8.7),
    "Drive shaft": (350.0, 112.0, 350.0, 350.0, 500.0),
    "Pneumatics": (330.0, 25.8, 83.9, 286.0, 13.3),
    "Heating and ventilation": (143.0, 28.0, 1000.0, 167.0, 27.7),
    "Electrics": (143.0, 9.3, 9.6, 21.0, 12.8),
    "Body": (7.1, 20.0, 45.7, 148.0, 125.0),
}

# The other systems are alike in every depot, so that a comparison also has nothing to find.
_MADE_UP_MEAN_LIFE = {
    "Engine": 24.0,
    "Engine main assemblies": 260.0,
    "Fuel supply": 28.0,
    "Lubrication": 90.0,
    "Cooling": 32.0,
    "Exhaust": 60.0,
    "Frame": 600.0,
}

MEAN_LIFE: dict[str, tuple[float, ...]] = {
    **PUBLISHED_MEAN_LIFE,
    **{system: (life,) * len(DEPOTS) for system, life in _MADE_UP_MEAN_LIFE.items()},
}


@dataclass(frozen=True)
class System:
    name: str
    labour_hours: float
    parts_cost: float
    failure_mode: str
    parts: tuple[str, ...]
    shape: float = 1.0
    # The chance that an ordinary mechanic's repair does not hold.
    repeat_rate: float = 0.0


def _system(name: str, hours: float, cost: float, mode: str, parts: str, **life: float) -> System:
    return System(name, hours, cost, mode, tuple(parts.split(", ")), **life)


# Wear-out and repeats are kept to different systems: either would hide the other from a fit.
SYSTEMS = (
    _system("Engine", 4, 260, "Rough running", "Drive belt, Rocker gasket, Engine mount, Turbo"),
    _system("Engine main assemblies", 14, 1900, "Knocking", "Piston, Head gasket, Cylinder head"),
    _system(
        "Fuel supply", 2.5, 170, "Leak", "Injector, Injection pump, Fuel line, Fuel filter",
        repeat_rate=0.15,
    ),
    _system("Lubrication", 2, 90, "Leak", "Oil pump, Sump gasket, Oil cooler"),
    _system(
        "Cooling", 2.5, 130, "Overheating", "Coolant hose, Water pump, Radiator, Thermostat",
        repeat_rate=0.12,
    ),
    _system("Exhaust", 2, 180, "Corroded", "Silencer, Exhaust pipe, Exhaust clamp", shape=2.5),
    _system(
        "Clutch", 5, 340, "Slipping", "Clutch disc, Release bearing, Clutch servo, Pressure plate",
        shape=2.6,
    ),
    _system("Gearbox", 9, 850, "Jumps out of gear", "Synchroniser, Gear linkage, Input bearing"),
    _system("Front axle", 5, 280, "Play", "Kingpin, Hub bearing, Hub seal"),
    _system("Rear axle", 7, 520, "Noise", "Differential, Half shaft, Pinion seal"),
    _system(
        "Brakes", 3, 150, "Worn", "Brake lining, Brake drum, Brake chamber, Slack adjuster",
        shape=2.2,
    ),
    _system("Wheels", 1, 210, "Damaged", "Tyre, Wheel stud, Rim"),
    _system("Steering", 3.5, 240, "Play", "Track rod end, Steering pump, Steering box"),
    _system("Front suspension", 3, 190, "Worn", "Air spring, Shock absorber, Wishbone bush"),
    _system(
        "Rear suspension", 3, 170, "Worn",
        "Air spring, Shock absorber, Levelling valve, Radius rod", shape=1.8,
    ),
    _system("Drive shaft", 3, 220, "Vibration", "Universal joint, Centre bearing, Flange"),
    _system(
        "Pneumatics", 2, 110, "Air leak", "Air line, Door cylinder, Air dryer, Compressor",
        repeat_rate=0.20,
    ),
    _system("Heating and ventilation", 2, 120, "No heat", "Blower, Heater valve, Heater"),
    _system(
        "Electrics", 1.8, 95, "Intermittent", "Lamp, Alternator, Wiring loom, Battery, Starter",
        repeat_rate=0.25,
    ),
    _system("Body", 2, 100, "Broken", "Door mechanism, Mirror, Seat, Window, Side panel"),
    _system("Frame", 10, 300, "Cracked", "Cross member, Outrigger, Spring hanger"),
)  # fmt: skip
SYSTEM_NAMES = tuple(system.name for system in SYSTEMS)

# Parts that are changed as a set; any other is changed singly.
SET_SIZES = {"Brake lining": 4, "Wheel stud": 5, "Injector": 2, "Shock absorber": 2}

# Model, and the litres of fuel it uses in 100 km.
MODELS = {"Citybus 12": 36.0, "Metro LF": 39.0, "Suburban 10": 31.0}

REPEAT_WINDOW_DAYS = 7
ROAD_CALL_SHARE = 0.1
POOR_MECHANIC_FACTOR = 2.4
PROBLEM_VEHICLE_FACTOR = 2.0
SERVICE_INTERVAL_KM = 10_000
OVERHAUL_KM = 350_000
KM_BETWEEN_ACCIDENTS = 160_000
LABOUR_RATE = 48.0
# By model: the price when new, and what it fetches at the end.
PRICES = {"Citybus 12": (230e3, 15e3), "Metro LF": (260e3, 18e3), "Suburban 10": (190e3, 12e3)}
CLASSES = {"Citybus 12": "City bus", "Metro LF": "City bus", "Suburban 10": "Suburban bus"}
DOWNTIME_COST, FUEL_PRICE, OIL_PRICE = 10.0, 1.5, 6.0
BUDGET_A_BUS = 18_000
