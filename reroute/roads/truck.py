"""The vehicle, and the limits that roads set on it."""

from __future__ import annotations

from dataclasses import dataclass

from reroute.roads.frozen import FrozenArrays
from reroute.roads.topology import Flags, Floats

M_PER_INCH, KG_PER_LB = 0.0254, 0.45359237


@dataclass(frozen=True)
class Truck:
    """By default the usual US tractor and trailer: 13 ft 6 in and 80,000 lb."""

    height_m: float = 4.1148
    weight_kg: float = 36287.3896


@dataclass(frozen=True, eq=False, repr=False)
class Limits(FrozenArrays):
    """One entry a road."""

    max_height_m: Floats  # Infinite where there is no limit.
    max_weight_kg: Floats
    no_trucks: Flags
