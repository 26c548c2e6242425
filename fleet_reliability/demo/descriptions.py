"""What a mechanic might write on a synthetic repair card, with the usual slips and short forms."""

import numpy as np

from fleet_reliability.demo import study

_FORMS = (
    "{part} {fault}",
    "{part} {fault}, replaced",
    "Replace {side}{part}",
    "{side}{part} {fault} - driver report",
    "Check {side}{part}, {fault}",
    "R&R {part}",
    "{complaint}",
    "{complaint}, found {part} {fault}",
)
_COMPLAINTS = {
    "Engine": "Down on power",
    "Engine main assemblies": "Knocking from engine",
    "Fuel supply": "Smell of diesel",
    "Lubrication": "Oil under bus",
    "Cooling": "Running hot on hills",
    "Exhaust": "Fumes and loud",
    "Clutch": "Revs rise but no drive",
    "Gearbox": "Hard to select 3rd",
    "Brakes": "Pulls left when stopping",
    "Wheels": "Kerbed, bulge in sidewall",
    "Steering": "Wanders at speed",
    "Pneumatics": "Slow to build air",
    "Heating and ventilation": "Saloon cold",
    "Electrics": "Wont start",
    "Body": "Rattle in saloon",
}
_SIDES = {"Brakes", "Wheels", "Body", "Front suspension", "Rear suspension", "Front axle"}
_SERVICES = ("Routine service", "10k service", "Service, oil and filters", "PM svc as per sheet")
_STYLES = 3  # as it stands, in capitals, and with a letter left out
WAYS = len(_FORMS) * _STYLES * 2


def of_repairs() -> list[str]:
    """`WAYS` descriptions for each part, in the order of the systems and their parts."""
    return [
        _styled(_written(form, system, part, side), style)
        for system in study.SYSTEMS
        for part in system.parts
        for form in _FORMS
        for side in ("N/S", "O/S")
        for style in range(_STYLES)
    ]


def of_services() -> list[str]:
    return [_SERVICES[way % len(_SERVICES)] for way in range(WAYS)]


def ways(count: int) -> np.ndarray:
    """A way for each card. It has a generator of its own, so that wording moves no figure."""
    return np.random.default_rng(count).integers(WAYS, size=count)


def _written(form: str, system: study.System, part: str, side: str) -> str:
    end = system.name.split()[0].lower() + " " if "suspension" in system.name else ""
    text = form.format(
        part=end + part.lower(),
        fault=system.failure_mode.lower(),
        side=f"{side} " * (system.name in _SIDES),
        complaint=_COMPLAINTS.get(system.name, "Knock over bumps"),
    )
    return text[0].upper() + text[1:]


def _styled(text: str, style: int) -> str:
    longest = max(text.split(), key=len)
    return (text, text.upper(), text.replace(longest, longest[:3] + longest[4:], 1))[style]
