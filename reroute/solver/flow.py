"""The traffic of a `rejoin` plan, worked out in the kernel. Following its legs gives the same."""

from __future__ import annotations

from typing import get_args

import numpy as np

from reroute.roads.topology import Floats
from reroute.solver.kernel import rejoin_flow
from reroute.solver.kernel.compiling import Records
from reroute.solver.policy import Event


class Flow:
    """The steps that more than the share `least` of trips come to. The first is the arrival."""

    def __init__(self, steps: Records, least: float) -> None:
        kept = steps["reach"] > least
        kept[0] = True
        numbers = (np.cumsum(kept) - 1) * kept  # A dropped step becomes the arrival.
        self.steps = steps[kept]
        for link in ("onward", "escape"):
            self.steps[link] = numbers[self.steps[link]]

    def events(self) -> dict[tuple[int, Event], float]:
        met: dict[tuple[int, Event], float] = {}
        for event in get_args(Event):
            chances = self.steps[event.replace(" ", "_")]
            times = np.bincount(self.steps["road"], self.steps["reach"] * chances)
            met |= {(road, event): times.item(road) for road in np.flatnonzero(times).tolist()}
        return met

    def shares(self, sights: Records) -> Floats:
        """Given a number for what each step sees, the share of trips that ever see each number."""
        size, order = int(sights.max()) + 1, np.arange(1, len(sights))
        spans = np.tile([len(sights), 0], (size, 1))
        np.minimum.at(spans[:, 0], sights[1:], order)
        np.maximum.at(spans[:, 1], sights[1:], order)
        shares, scratch = np.zeros(size), np.zeros(len(sights))
        rejoin_flow.first_sightings(self.steps, sights.astype(np.int64), spans, scratch, shares)
        return shares.clip(0, 1)

    def never_escaping(self) -> float:
        share, step = 1.0, len(self.steps) - 1
        while step:
            here = self.steps[step]
            share, step = share * float(here["clear"] + here["wait"]), int(here["onward"])
        return share
