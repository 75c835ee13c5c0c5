"""Which junction stands for a town or a point."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reroute.roads.network import Network
from reroute.roads.places import Place, find_place
from reroute.wording.terms import length_unit

_FAR_ROADS, _FAR_KM = 3, 1  # A place is far past this many typical roads' lengths, and this.


def stand_ins(network: Network, typed_places: Iterable[str | int], *, far: bool) -> list[str]:
    """A sentence for each town or `lat,lon` among the places. A node's name or id needs none.

    The `far` ones are warnings, as the network does not really reach the place.
    """
    found = dict.fromkeys(find_place(network, typed) for typed in typed_places)
    places = [place for place in found if place.stands_for]
    if not places or network.geometry is None:
        return []
    reach = max(_FAR_KM, _FAR_ROADS * float(np.median(network.geometry.lengths_km())))
    return [_sentence(network, place) for place in places if (place.km_away > reach) == far]


def _sentence(network: Network, place: Place) -> str:
    unit, size = length_unit(network.units)
    distance = place.km_away / size
    start = f"The junction {network.node_names[place.node]} stands for {place.stands_for}"
    if distance < 1:
        return f"{start}, under 1 {unit} away."
    return f"{start}, {distance:.0f} {unit} away in a straight line. That stretch is not counted."
