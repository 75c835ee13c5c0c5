"""What the tags of one way or node say of who may pass."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from reroute.readers.dialects.osm_speeds import limit_kph
from reroute.readers.tables.passage import BARRED, LOCAL, OPEN
from reroute.roads.truck import KILOGRAMS, METRES, measure

Tags = Mapping[str, str]  # In lower case, and none is empty.

_PRIVATE = set("no private agricultural forestry emergency military psv bus permit".split())
_LEVELS = {
    **dict.fromkeys([*_PRIVATE, *"hov taxi disabled restricted police employees".split()], BARRED),
    **dict.fromkeys("destination delivery customers customer local residents".split(), LOCAL),
    **dict.fromkeys("yes designated permissive official public discouraged".split(), OPEN),
}
# The narrowest that is tagged decides.
_CAR = ("motorcar", "motor_vehicle", "vehicle", "access")
_TRUCK = ("hgv", *_CAR[1:])
# What bars a van or a car bars a truck, but not the reverse.
_BELOW_A_TRUCK = ("goods", "motorcar")
_LOCAL_SERVICES = {"parking_aisle", "parking", "driveway", "drive-through"}
_AGAINST = {"yes": "backward", "true": "backward", "1": "backward", "-1": "forward"}
# Gates, toll booths, cattle grids and the like let traffic through, unless their tags say not.
_BARRIERS = set(
    "bollard block jersey_barrier chain rope fence wall guard_rail planter log debris tyres "
    "barrier_board bus_trap sump_buster cycle_barrier motorcycle_barrier stile horse_stile "
    "kissing_gate wicket_gate turnstile full-height_turnstile tank_trap ditch hedge".split()
)
_SIZE = re.compile(
    r"(maxheight|maxweight|maxweightrating|maxgcweight|maxspeed(?=:hgv))"
    r"(?::(?:physical|legal|hgv|articulated|forward|backward|lanes|conditional))*"
)
_NO_LIMIT = set("none default no unsigned no_sign no_indications unknown unlimited 0".split())
_SIZE_CONDITION = re.compile(r"\(?\s*(?:max)?(height|weight)(?:rating)?\s*>=?\s*([^()]+?)\s*\)?")
_MOST_TONNES = 1000

_LOADS = {
    "": "hazmat",
    "water": "loads that pollute water",
    "explosive": "explosive or flammable loads",
    **{code: f"loads of tunnel code or group {code.upper()}" for code in "abcde"},
}
_ONE_DIRECTION = ("forward", "backward")
_REMARKS = set("source note description check date signed ref name fixme banned".split())

_LIST_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,\[\]'"]+)""")


class Rule(NamedTuple):
    passage: tuple[Any, ...]  # As PASSAGE.
    is_private: bool  # To cars, in both directions.
    hazmat_note: str  # Empty where there is no ban.
    by_the_hour: bool  # Cars are barred only at times, which is not applied.
    unclear_limit: str  # The first such tag, if any.
    unclear_hazmat: str


def items(cell: str) -> list[str]:
    """OSMnx writes the values of merged ways as a Python list."""
    if cell.startswith("[") and cell.endswith("]"):
        return [item for match in _LIST_ITEM.findall(cell) if (item := "".join(match)) != "nan"]
    return [cell]


def way_rule(tags: Tags, bare_kph: float = 1) -> Rule:
    usual = LOCAL if _LOCAL_SERVICES.intersection(items(tags.get("service", ""))) else OPEN
    lanes = set(tags.get("hov:lanes", "designated").split("|"))
    for_car_pools = tags.get("hov", "designated" * ("hov:lanes" in tags)) in ("designated", "only")
    return _rule(
        tags, BARRED if for_car_pools and lanes == {"designated"} else OPEN, usual, bare_kph
    )


def node_rule(tags: Tags) -> Rule:
    barrier = tags.get("barrier", "no")
    if barrier == "no":  # A crossing's access tags are about the path that crosses.
        tags = {key: value for key, value in tags.items() if key == "hgv" or _SIZE.fullmatch(key)}
    elif tags.get("locked") == "yes":
        tags = {"access": "no"}
    elif barrier == "height_restrictor" and "maxheight" not in tags:
        tags = {**tags, "hgv": "no"}
    stops = not _BARRIERS.isdisjoint(barrier.split(";"))
    return _rule(tags, BARRED if stops else OPEN, OPEN, 1)


def _rule(tags: Tags, untagged: int, least: int, bare_kph: float) -> Rule:
    if "reversible" in items(tags.get("oneway", "")):
        least = BARRED  # At any hour it is shut one way, and no one knows the hour.
    limits, unclear_limit = dict.fromkeys(("height", "weight", "speed"), math.inf), ""
    for what, text, tag in _limits(tags):
        if (value := _figure(what, text, bare_kph)) is None:
            unclear_limit = unclear_limit or tag
        else:
            limits[what] = min(limits[what], value)
    contraflow = "oneway:hgv" in tags and (
        _AGAINST.get(tags["oneway:hgv"]) != _AGAINST.get(tags.get("oneway", ""), "backward")
    )
    car, truck = [], []
    for way in _ONE_DIRECTION:
        own = _access(tags, _TRUCK, way, untagged)
        if "hgv" not in tags and f"hgv:{way}" not in tags:
            own = max(own, *(_access(tags, (mode,), way, OPEN) for mode in _BELOW_A_TRUCK))
        sometimes = (
            _level(value) or OPEN
            for key in ("hgv:conditional", f"hgv:{way}:conditional")
            for value, when in _conditions(tags.get(key, ""))
            if not _SIZE_CONDITION.fullmatch(when)
        )
        truck.append(max(least, own, _one_way(tags, _TRUCK, way), *sometimes))
        car.append(max(least, _access(tags, _CAR, way, untagged), _one_way(tags, _CAR, way)))
    access = next((tags[mode] for mode in _CAR if mode in tags), "yes")
    bans = list(_bans(tags))
    return Rule(
        (tuple(car), tuple(truck), contraflow, *limits.values()),
        # `private;delivery` lets some traffic in, but a list means that one of the ways is barred.
        any(set(re.split("; ?", item)) <= _PRIVATE for item in items(access)),
        " ".join(dict.fromkeys(note for note, _ in bans)),
        any(
            _level(value) and not _SIZE_CONDITION.fullmatch(when)
            for mode in _CAR
            for value, when in _conditions(tags.get(f"{mode}:conditional", ""))
        ),
        unclear_limit,
        next((tag for _, tag in bans if tag), ""),
    )


def _level(cell: str) -> int | None:
    """None for a value that is not known. Of `a;b` or lanes `a|b` the freer counts."""
    levels = [
        min(known)
        for item in items(cell)
        if (known := [_LEVELS[v] for v in re.split("[;|] ?", item) if v in _LEVELS])
    ]
    return max(levels, default=None)


def _access(tags: Tags, modes: tuple[str, ...], way: str, untagged: int) -> int:
    for at, mode in enumerate(modes):
        if (level := _level(tags.get(f"{mode}:{way}", ""))) is not None:
            return level
        if mode in tags:  # A truck route may not be driven against a sign for all traffic.
            wider = (_level(tags.get(f"{each}:{way}", "")) for each in modes[at + 1 :])
            return max(_level(tags[mode]) or OPEN, next(filter(None, wider), OPEN))
    return untagged


def _one_way(tags: Tags, modes: tuple[str, ...], way: str) -> int:
    stated = next((tags[key] for mode in modes if (key := f"oneway:{mode}") in tags), "")
    return BARRED if _AGAINST.get(stated) == way else OPEN


def _conditions(cell: str) -> list[tuple[str, str]]:
    """From `no @ (Mo-Fr 07:00-09:00; Sa); destination @ wet`."""
    found = re.findall(r"([^@;]+)@\s*(\([^)]*\)[^;]*|[^;]*)", cell[:1000])
    return [(value.strip(" '[,"), when.strip(" ']")) for value, when in found]


def _limits(tags: Tags) -> Iterator[tuple[str, str, str]]:
    """What each limit is of, its figure, and its tag. One that holds at times is always kept."""
    for key, cell in tags.items():
        tag, conditions = f"{key}={cell}", _conditions(cell)
        if size := _SIZE.fullmatch(key):
            what = next(word for word in ("height", "weight", "speed") if word in size[1])
            for item in [value for value, _ in conditions] or items(cell):
                if what != "speed" or not conditions:
                    yield from ((what, text, tag) for text in re.split("[;|]", item))
        elif key.removesuffix(":conditional") in _TRUCK:
            for value, when in conditions:
                if (over := _SIZE_CONDITION.fullmatch(when)) and _level(value):
                    yield over[1], over[2], tag


def _figure(what: str, text: str, bare_kph: float) -> float | None:
    if (text := text.strip()) in _NO_LIMIT or not text:
        return math.inf
    if what == "speed":
        return None if math.isnan(kph := limit_kph(text, bare_kph)) else kph
    if what == "height":
        return measure(text, METRES, "m")
    # A bare figure is in tonnes. Thousands are kilograms or pounds, and pounds are the safer.
    pounds = measure(text, KILOGRAMS, "lb")
    is_large = (measure(text, {"": 1}) or 0) >= _MOST_TONNES
    return pounds if is_large else measure(text, KILOGRAMS, "t")


def _bans(tags: Tags) -> Iterator[tuple[str, str]]:
    """Each ban's note, and its tag if that was not understood."""
    for key, cell in tags.items():
        name, *parts = key.split(":")
        if name != "hazmat" or not _REMARKS.isdisjoint(parts):
            continue
        shown = ":".join(part.upper() if len(part) == 1 else part for part in (name, *parts))
        tag = f"{shown}={cell.upper() if len(cell) == 1 else cell[:80]}"
        load = " ".join(p for p in parts if p not in (*_ONE_DIRECTION, "conditional", "lanes"))
        where = " in one direction" * any(part in _ONE_DIRECTION for part in parts)
        for value, when in _conditions(cell) or [(cell, "")]:
            what, level = _LOADS.get(load, f"hazmat of the kind “{load}”"), _level(value)
            if value in ("a", "b", "c", "d", "e"):
                level = OPEN if value == "a" else BARRED
                what = f"loads barred from ADR tunnels of category {value.upper()}"
            elif level is None:
                yield f"Taken as a ban, as OpenStreetMap's {tag} was not understood.", tag
                continue
            if level != OPEN:
                but = ", except to deliver there" * (level == LOCAL)
                but += ", except with permission" * (value in ("private", "permit"))
                at_times = " at certain times or on conditions" * bool(when)
                yield f"Closed to {what}{where}{at_times}{but} (OpenStreetMap's {tag}).", ""
