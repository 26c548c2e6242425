"""The size, resolution and style in which a chart is saved."""

import re
from dataclasses import dataclass

from fleet_reliability.errors import FleetError

SIDE_LIMITS = {"px": (300, 4000), "mm": (40, 600)}
DPI_LIMITS = (50, 1200)
SCREEN_DPI, PRINT_DPI = 96, 300
SIZE = re.compile(r"(\d+(?:\.\d+)?)\s*[x×]\s*(\d+(?:\.\d+)?)\s*(px|mm|cm|in|)")
_INCH = 25.4
_MOST_PIXELS = 80e6


@dataclass(frozen=True)
class Size:
    width: float
    height: float
    unit: str = "px"  # or mm

    def __post_init__(self) -> None:
        least, most = SIDE_LIMITS[self.unit]
        if not (least <= self.width <= most and least <= self.height <= most):
            unit = "pixels" if self.unit == "px" else self.unit
            raise FleetError(f"A plot's sides are from {least} to {most} {unit}.")

    @classmethod
    def parse(cls, text: str) -> "Size":
        if not (found := SIZE.fullmatch(text.strip().lower())):
            raise FleetError(
                "Give width and height in pixels or millimetres, such as 1600x900 or 85x60mm."
            )
        millimetres = {"mm": 1, "cm": 10, "in": _INCH}.get(found[3])
        width, height = (float(side) * (millimetres or 1) for side in found.groups()[:2])
        return cls(width, height, "mm" if millimetres else "px")

    def pixels(self, dpi: float = SCREEN_DPI) -> tuple[int, int]:
        scale = dpi / _INCH if self.unit == "mm" else 1
        return round(self.width * scale), round(self.height * scale)


@dataclass(frozen=True)
class Look:
    """How a chart is saved. Without a size, it is a page wide and as tall as it needs."""

    size: Size | None = None
    for_print: bool = False
    dpi: int | None = None
    title: bool = True

    def __post_init__(self) -> None:
        if self.dpi is not None and not DPI_LIMITS[0] <= self.dpi <= DPI_LIMITS[1]:
            raise FleetError(f"The resolution is from {DPI_LIMITS[0]} to {DPI_LIMITS[1]} dpi.")
        width, height = self.size.pixels(self.resolution) if self.size else (0, 0)
        if width * height > _MOST_PIXELS:
            raise FleetError("That is over 80 million pixels. Lower the size or the resolution.")

    @property
    def in_millimetres(self) -> bool:
        return self.size is not None and self.size.unit == "mm"

    @property
    def resolution(self) -> int:
        return self.dpi or (PRINT_DPI if self.in_millimetres else SCREEN_DPI)


PLAIN = Look()
