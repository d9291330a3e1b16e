"""Vehicles, and the built-in ones: of one lane or track, unfactored."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from sheettruss.model.units import Kind, Units, unit_named


class Train(NamedTuple):
    """Axles, each at its distance behind the first. The last may stand up to `stretch` further back."""

    loads: tuple[float, ...]
    positions: tuple[float, ...]
    name: str = ""
    stretch: float = 0.0


@dataclass(frozen=True)
class Vehicle:
    """The worse of its trains, with a lane load wherever that makes things worse, but for the `gap`."""

    name: str
    trains: tuple[Train, ...]
    lane_load: float = 0.0
    gap: tuple[float, float] | None = None  # from and to, behind the first axle
    description: str = ""

    def scaled(self, force: float, length: float) -> Self:
        trains = (
            Train(
                tuple(force * p for p in own.loads),
                tuple(length * x for x in own.positions),
                own.name,
                length * own.stretch,
            )
            for own in self.trains
        )
        gap = self.gap and (length * self.gap[0], length * self.gap[1])
        return replace(self, trains=tuple(trains), lane_load=self.lane_load * force / length, gap=gap)


_ENGINE = Train((40, 80, 80, 80, 80, 52, 52, 52, 52), (0, 8, 13, 18, 23, 32, 37, 43, 48))
_US = (
    Vehicle(
        "HL-93",
        (Train((8, 32, 32), (0, 14, 28), "truck", 16), Train((25, 25), (0, 4), "tandem")),
        0.64,
        description="AASHTO LRFD's HL-93 is one lane: the worse of the truck (8, 32 and 32 kip, 14 ft and 14 to 30 ft "
        "apart) and the tandem (two of 25 kip, 4 ft apart), with 0.64 kip/ft, also under the axles. It leaves the "
        "dynamic allowance (1.33) to Axle factor, and the number of lanes, multiple presence and the share of one "
        "truss to Factor. The rule of two trucks over piers is not included.",
    ),
    Vehicle(
        "Cooper E80",
        (Train(2 * _ENGINE.loads, (*_ENGINE.positions, *(56 + x for x in _ENGINE.positions))),),
        8,
        (-math.inf, 109),
        "AREMA's Cooper E80 is one track: two engines of 40, 4 × 80 and 4 × 52 kip, with 8 kip/ft from 109 ft behind "
        "the first axle. It leaves impact and the share of one truss (0.5 for one rail) to Factor. The alternate live "
        "load is not included.",
    ),
)
_EUROPEAN = (
    Vehicle(
        "LM1",
        (Train((300, 300), (0, 1.2)),),
        27,
        description="EN 1991-2's LM1 is lane 1 alone, 3 m wide: two axles of 300 kN, 1.2 m apart, with 27 kN/m, "
        "also under the axles. Its dynamics are included. It leaves the adjustment factors and the share of one truss "
        "to Factor and Axle factor. Give each further lane a row of its own.",
    ),
    Vehicle(
        "LM71",
        (Train((250,) * 4, (0, 1.6, 3.2, 4.8)),),
        80,
        (-0.8, 5.6),
        "EN 1991-2's LM71 is one track: four axles of 250 kN, 1.6 m apart, with 80 kN/m up to 0.8 m from them. It "
        "leaves α, the dynamic factor Φ and the share of one truss to Factor.",
    ),
)
BUILT_IN = tuple(vehicle.name for vehicle in (*_US, *_EUROPEAN))


def built_in(name: str, units: Units) -> Vehicle:
    (vehicle,) = [own for own in (*_US, *_EUROPEAN) if own.name == name]
    force, length = (unit_named(symbol).size for symbol in (("kip", "ft") if vehicle in _US else ("kN", "m")))
    return vehicle.scaled(force / units.size(Kind.FORCE), length / units.size(Kind.LENGTH))
