"""The way in for every network."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from reroute.io.thesis_networks import read_thesis_network
from reroute.network import Network

BUILT_IN = ("northeast", "thesis-toy", "thesis-test")


def load(source: str | Path) -> Network:
    return _built_in(str(source))


def is_built_in(network: Network) -> bool:
    """Whether this is a built-in network or a variant of one, and not just a namesake."""
    return network.name in BUILT_IN and network.topology is _built_in(network.name).topology


@cache
def _built_in(name: str) -> Network:
    if name == "northeast":
        from reroute.io.northeast import read_northeast

        return read_northeast()
    return read_thesis_network(name)
