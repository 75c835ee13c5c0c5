"""Which roads a vehicle may use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from reroute.roads.network import Network
from reroute.roads.topology import Flags
from reroute.roads.truck import Truck


class Limit(NamedTuple):
    """What keeps a truck off a road. `value` is in metres or kilograms."""

    kind: Literal["height", "weight", "no trucks"]
    value: float | None = None


def for_vehicle(network: Network, truck: Truck | None) -> Network:
    """The network as this truck finds it, or a car for None."""
    return replace(network, truck=truck)


def over_limit(network: Network) -> Flags:
    """The roads that the network's truck is too high or heavy for, or that allow no trucks."""
    truck, limits = network.truck, network.limits
    if truck is None or limits is None:
        return np.zeros(len(network.time), bool)
    too_high, too_heavy = (
        truck.height_m > limits.max_height_m,
        truck.weight_kg > limits.max_weight_kg,
    )
    return limits.no_trucks | too_high | too_heavy


def limit_on(network: Network, road: int) -> Limit | None:
    truck, limits = network.truck, network.limits
    if truck is None or limits is None:
        return None
    if limits.no_trucks[road]:
        return Limit("no trucks")
    if truck.height_m > limits.max_height_m[road]:
        return Limit("height", limits.max_height_m.item(road))
    if truck.weight_kg > limits.max_weight_kg[road]:
        return Limit("weight", limits.max_weight_kg.item(road))
    return None


def as_driven(network: Network, ends: Sequence[int]) -> Network:
    """A copy in which all that its vehicle and load may not use is closed.

    `ends` are the nodes where trips start, stop or end.
    """
    barred = over_limit(network) | (network.hazmat_banned & network.hazmat)
    return replace(network, closed=network.closed | barred) if barred.any() else network
