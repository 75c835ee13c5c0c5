"""A trip table as its file gives it, before its places are looked for in any network."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reroute.errors import InputError
from reroute.roads.topology import Floats, Ints

MAX_PAIRS = 10_000_000
MAX_PLACES = 20_000
MAX_BYTES = 300_000_000
MAX_TRIPS = 1e15  # Of one pair. Far from overflowing when times multiply them.


@dataclass(frozen=True, eq=False, repr=False)
class TripTable:
    """Each array has one entry a pair. Pairs with no trips are left out."""

    name: str
    places: tuple[str, ...]
    origin: Ints  # Into `places`.
    destination: Ints
    trips: Floats  # NaN where the count is empty.
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        name: str,
        places: Sequence[str],
        origin: np.ndarray,
        destination: np.ndarray,
        trips: Floats,
        notes: Sequence[str] = (),
    ) -> TripTable:
        check_size(name, len(trips), len(places))
        if (np.abs(trips) > MAX_TRIPS).any():
            at = np.argmax(np.abs(trips) > MAX_TRIPS)
            raise InputError(
                f"{name} has {trips[at]:g} trips from {places[origin[at]][:40]!r} to "
                f"{places[destination[at]][:40]!r}. Write the real number, or 0."
            )
        if not (trips > 0).any():
            raise InputError(f"{name} holds no trips. Give at least one pair a count above 0.")
        kept = trips != 0
        ends = (end[kept].astype(np.int32) for end in (origin, destination))
        return cls(name, tuple(places), next(ends), next(ends), trips[kept], tuple(notes))

    @cached_property
    def fingerprint(self) -> str:
        """Recognises the same trips in another order or format. Saved scenarios depend on it."""
        used = np.flatnonzero(np.bincount(np.r_[self.origin, self.destination]))
        names = sorted((self.places[at], at) for at in used.tolist())
        rank = np.zeros(len(self.places), "<i8")
        rank[[at for _, at in names]] = np.arange(len(names))
        pairs = rank[self.origin] * len(names) + rank[self.destination]
        trips = np.nan_to_num(self.trips).astype("<f4")
        order = np.lexsort([trips, pairs])
        text = "\n".join(name for name, _ in names).encode(errors="replace")
        digest = hashlib.sha256(text + pairs[order].tobytes() + trips[order].tobytes())
        return digest.hexdigest()[:16]


def plain_place(text: str) -> str:
    """As it was before a program wrote a zone's number as 12.0, or took a name's accents apart."""
    text = unicodedata.normalize("NFKC", text)
    if re.fullmatch(r"\d{1,15}([.,]0+|\.?\d*[eE]\+?\d\d?)", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return text


def check_size(name: str, pairs: int, places: int = 0) -> None:
    for count, most, what in (pairs, MAX_PAIRS, "pairs of places"), (places, MAX_PLACES, "places"):
        if count > most:
            raise InputError(
                f"{name} has {count:,} {what}, and the limit is {most:,}. Merge its zones, or cut "
                "it down to the area you need."
            )
