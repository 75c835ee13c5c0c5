"""The work on a block of destinations. Any thread or process can do it, with the same result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reroute.regional.demand import Demand
from reroute.roads.network import Network
from reroute.roads.topology import Floats, Ints
from reroute.solver.kernel import closure_bounds, web
from reroute.solver.kernel.compiling import Records
from reroute.solver.many_origins import (
    Counting,
    MeanTree,
    Quickest,
    Rejoining,
    rerouting,
    road_records,
)
from reroute.solver.watch import Watch

Block = Sequence[slice]  # Of the demand's pairs, one for each destination.
Check = Callable[[], object]  # Raises once the work is no longer wanted.

_MOST_BLOCKS = 256
_LEAST_BLOCK = 20_000  # Roads times destinations. Less is not worth handing over.


@dataclass(frozen=True, eq=False, repr=False)
class Question:
    """All that a worker needs. The network's closures include what the vehicle may not use."""

    network: Network
    demand: Demand
    k: int
    model: str
    time_limit: float  # For one labelling.

    @cached_property
    def roads(self) -> Records:
        return road_records(self.network)

    @cached_property
    def clear(self) -> Quickest:
        return Quickest(self.network, clear=True)

    @cached_property
    def mean(self) -> Quickest:
        return Quickest(self.network, clear=False)

    @cached_property
    def blocks(self) -> list[Block]:
        """They depend on the question alone, so sums are taken in one order on any machine."""
        pairs = list(self.demand.by_destination())
        size = max(-(-len(pairs) // _MOST_BLOCKS), _LEAST_BLOCK // len(self.network.time), 1)
        return [pairs[first : first + size] for first in range(0, len(pairs), size)]


class Planned(NamedTuple):
    """The trips to one destination that have a route."""

    pairs: np.ndarray  # Their places in the demand.
    origins: Ints
    trips: Floats
    costs: Floats
    policy: Rejoining | Counting
    means: Floats  # The costs of the quickest routes on mean times.
    watch: Watch


class Assigned(NamedTuple):
    clear: float
    wait: float
    pairs: np.ndarray  # Those with a route...
    costs: Floats  # ...and the cost of a trip of each.
    loads: Records


def assign(question: Question, check: Check, block: Block) -> Assigned:
    network, clear, wait, pairs, costs = question.network, 0.0, 0.0, [], []
    loads = np.zeros(len(network.time), web.LOAD)
    for each in _planned(question, check, block):
        destination, waiting = each.policy.destination, each.means
        clear += _sum(each.trips, question.clear.to(destination)[each.origins])
        if question.model == "capped":
            policy = Counting(network, destination, question.k, capped=True, turning=False)
            waiting = policy.costs(each.origins, waiting, each.watch)
        wait += _sum(each.trips, waiting)
        steps, starts = each.policy.web(each.origins, question.roads, each.watch)
        web.spread(steps, question.roads, starts, each.trips, loads)
        pairs.append(each.pairs)
        costs.append(each.costs)
    return Assigned(clear, wait, _joined(pairs, int), _joined(costs, float), loads)


def users(question: Question, check: Check, block: Block, road: int) -> tuple[np.ndarray, Floats]:
    """The pairs whose trips enter a road, and how many times in all."""
    pairs, entries = [], []
    for each in _planned(question, check, block):
        steps, starts = each.policy.web(each.origins, question.roads, each.watch)
        web.entries_into(steps, road, by_step := np.zeros(len(steps)))
        using = by_step[starts] > 0
        pairs.append(each.pairs[using])
        entries.append((each.trips * by_step[starts])[using])
    return _joined(pairs, int), _joined(entries, float)


def bound(question: Question, check: Check, block: Block, tight: bool) -> Floats:
    """For every road, the most that closing it can add, and below that the trips it cuts off.

    A closure is charged all that re-routing saves on the way to each destination that relies on
    the road. If `tight`, it is charged only the savings of the trips and escapes that use it.
    """
    roads, result = question.roads, np.zeros((2, len(question.network.time)))
    for each in _planned(question, check, block):
        tree = MeanTree(question.network, each.policy.destination)
        bounds = tree.closure_bounds(each.origins, each.trips)
        saved = each.trips * (each.means - each.costs).clip(0)
        if tight:
            steps, starts = each.policy.web(each.origins, roads, each.watch)
            web.spread(steps, roads, starts, each.trips, np.zeros(len(roads), web.LOAD))
            by_step = np.zeros((2, len(steps)))
            by_step[:, starts] = each.trips, saved
            closure_bounds.bound_rerouting(steps, roads, by_step[0], by_step[1], bounds)
            result[0] += np.minimum(bounds["waiting"] + bounds["saved"], bounds["local"])
            result[0] += bounds["escapes"]
        else:
            relied_on = each.policy.relied_on(each.origins, roads, each.watch)
            result[0] += relied_on * (bounds["waiting"] + saved.sum())
        result[1] += bounds["cut_off"]
    return result


def replan(question: Question, check: Check, block: Block, roads: Sequence[int]) -> Floats:
    """What closing each of these roads adds, over the trips that still have a route."""
    network, added = question.network, np.zeros(len(roads))
    for each in _planned(question, check, block):
        relied_on = each.policy.relied_on(each.origins, question.roads, each.watch)
        for at in np.flatnonzero(relied_on[list(roads)]).tolist():
            closed = network.closed.copy()
            closed[roads[at]] = True
            without = replace(network, closed=closed)
            policy = rerouting(without, each.policy.destination, question.k, question.model)
            costs = policy.costs(each.origins, each.costs, _watch(question, check))
            added[at] += _sum(each.trips, np.where(costs < np.inf, costs - each.costs, 0))
    return added


def _planned(question: Question, check: Check, block: Block) -> Iterator[Planned]:
    network, demand = question.network, question.demand
    for pairs in block:
        destination, watch = demand.destination.item(pairs.start), _watch(question, check)
        means = question.mean.to(destination)
        routed = pairs.start + np.flatnonzero(means[demand.origin[pairs]] < np.inf)
        if len(routed):
            origins = demand.origin[routed]
            policy = rerouting(network, destination, question.k, question.model)
            costs = policy.costs(origins, means[origins], watch)
            yield Planned(
                routed, origins, demand.trips[routed], costs, policy, means[origins], watch
            )


def _watch(question: Question, check: Check) -> Watch:
    check()
    return Watch(question.time_limit, lambda _: check()).part()  # type: ignore[arg-type]


def _sum(trips: Floats, costs: Floats) -> float:
    return float((trips * costs).sum())  # A BLAS product would depend on the processor.


def _joined(parts: list[np.ndarray], kind: type) -> np.ndarray:
    return np.concatenate(parts) if parts else np.zeros(0, kind)
