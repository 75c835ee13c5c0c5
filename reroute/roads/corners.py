"""The nodes where two named streets meet, from text such as `Pratt & Light St`."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import lru_cache

import numpy as np

from reroute.roads.gazetteer import plain
from reroute.roads.network import Network

_COMPASS = dict(
    pair.split(":")
    for pair in """north:n south:s east:e west:w northeast:ne northwest:nw southeast:se
    southwest:sw""".split()
)
_KINDS = dict(
    pair.split(":")
    for pair in """street:st avenue:ave av:ave road:rd boulevard:blvd drive:dr lane:ln place:pl
    court:ct highway:hwy parkway:pkwy alley:aly terrace:ter circle:cir square:sq""".split()
)
_SHORT = _COMPASS | _KINDS
_BETWEEN = re.compile(r"[&@]|\s(?:and|at)\s", re.IGNORECASE)
_NUMBERED = re.compile(r"(?i).+, ?node (\S+)\s*")  # As release 1 named nodes, and users saved them.
_MOST_SPLITS = 4  # A street's own name may hold an `and`.


def corner_nodes(network: Network, text: str) -> list[int]:
    """Names in full come first. Failing that, `Pratt` may be `East Pratt Street`."""
    if (numbered := _NUMBERED.fullmatch(text)) and numbered[1] in network.topology.node_index:
        return [network.topology.node_index[numbered[1]]]
    splits = list(_BETWEEN.finditer(text))[:_MOST_SPLITS]
    for loosely in (False, True):
        for split in splits:
            one, other = (
                _roads_called(network, name, loosely)
                for name in (text[: split.start()], text[split.end() :])
            )
            # A road with both names is no corner of them.
            if nodes := (_ends(network, one - other) & _ends(network, other - one)):
                return sorted(nodes)
    return []


def _roads_called(network: Network, name: str, loosely: bool) -> set[int]:
    in_full, in_short = _streets(network.road_names)
    return set((in_short if loosely else in_full).get(street_words(name), ()))


def _ends(network: Network, roads: set[int]) -> set[int]:
    at = np.fromiter(roads, np.int64)
    return {*network.topology.tail[at].tolist(), *network.topology.head[at].tolist()}


_Index = dict[tuple[str, ...], list[int]]


@lru_cache(maxsize=2)
def _streets(road_names: tuple[str, ...]) -> tuple[_Index, _Index]:
    roads_of = defaultdict(list)
    for road, name in enumerate(road_names):
        roads_of[name].append(road)
    in_full: _Index = defaultdict(list)
    in_short: _Index = defaultdict(list)
    for names, roads in roads_of.items():
        for words in filter(None, map(street_words, re.split("[/;]", names))):
            in_full[words] += roads
            for short in _shortenings(words):
                in_short[short] += roads
    return in_full, in_short


def street_words(name: str) -> tuple[str, ...]:
    return tuple(_SHORT.get(word, word) for word in plain(name.replace("&", " and ")).split())


def _shortenings(words: tuple[str, ...]) -> set[tuple[str, ...]]:
    """With and without a compass point at either end, and the kind of street."""
    forms = {words}
    forms |= {each[:-1] for each in forms if each[-1] in _COMPASS.values() and len(each) > 1}
    forms |= {each[1:] for each in forms if each[0] in _COMPASS.values() and len(each) > 1}
    return forms | {each[:-1] for each in forms if each[-1] in _KINDS.values() and len(each) > 1}
