"""From a network and its trips to the region's figures."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from reroute import checks
from reroute.builtin.coverage import road_states
from reroute.errors import InputError
from reroute.readers.trips.opening import load_trips
from reroute.regional import tasks
from reroute.regional.demand import Demand, LeftOut, placed
from reroute.regional.estimate import estimate
from reroute.regional.ranking import Closure, Ranking
from reroute.regional.tasks import Question
from reroute.regional.workers import hired, if_open
from reroute.roads.access import as_driven
from reroute.roads.gazetteer import STATES, plain
from reroute.roads.network import Network
from reroute.roads.topology import Flags, Floats
from reroute.solver.solve import MODELS
from reroute.solver.watch import DEFAULT_TIME_LIMIT, Progress, Watch


def region(
    network: Network,
    trips: Any = None,
    k: int = 1,
    model: str = "rejoin",
    executor: Executor | None = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Region:
    """Plan every trip of a table: a path, or a DataFrame with `from`, `to` and `trips`.

    Without one, a network that has people gets an estimate of its daily truck trips. The work is
    shared among this machine's cores, or the workers of `executor`. `time_limit` is for each
    destination.

    >>> import pandas as pd, reroute
    >>> trips = pd.DataFrame({"from": ["0"], "to": ["5"], "trips": [100]})
    >>> result = reroute.region(reroute.load("thesis-toy"), trips, model="capped")
    >>> round(result.totals["reroute"]), round(result.use["2"]), round(result.closures(1)[0].added)
    (395, 107, 157)
    """
    if not isinstance(network, Network):
        raise InputError("The first argument must be a network; get one from reroute.load.")
    k, model = checks.whole(k, "k"), checks.one_of(model, "The model", MODELS)
    if not isinstance(trips, Demand):
        trips = estimate(network) if trips is None else placed(load_trips(trips), network)
    driven = as_driven(network, trips.ends())
    question = Question(driven, trips, k, model, Watch(time_limit).time_limit)
    return _assigned(network, question, executor, progress)


def _assigned(
    network: Network, question: Question, executor: Executor | None, progress: Progress | None
) -> Region:
    trips = question.demand
    costs, clear, wait = np.full(len(trips.trips), np.inf), 0.0, 0.0
    use, time = np.zeros((2, len(network.time)))
    with hired(question, executor) as crew:
        for part in crew.map(tasks.assign, [(block,) for block in question.blocks], progress):
            clear, wait, costs[part.pairs] = clear + part.clear, wait + part.wait, part.costs
            use, time = use + part.loads["use"], time + part.loads["time"]
    reroute = float((trips.trips * np.where(costs < np.inf, costs, 0)).sum())
    totals = {"clear": clear, "wait": wait, "reroute": reroute}
    return Region(totals, network, question, costs, use, time, executor)


@dataclass(frozen=True, eq=False)
class Region:
    """Get one from `reroute.region`. Times are in trips times the network's time unit."""

    totals: dict[str, float]
    network: Network = field(repr=False)
    question: Question = field(repr=False)
    costs: Floats = field(repr=False)  # Of one trip of each pair. Infinite where it has no route.
    entries: Floats = field(repr=False)  # By road, as is the time spent on each.
    time_spent: Floats = field(repr=False)
    executor: Executor | None = field(repr=False)

    @property
    def demand(self) -> Demand:
        return self.question.demand

    @property
    def trips(self) -> float:
        """Those that have a route."""
        return float(self.demand.trips[self.costs < np.inf].sum())

    @cached_property
    def use(self) -> dict[str, float]:
        """For each road, by id, how many times the trips are expected to enter it."""
        return dict(zip(self.network.road_ids, self.entries.tolist(), strict=True))

    @cached_property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The pairs that no figure includes, by reason."""
        lost = self.demand.only(self.costs == np.inf)
        unrouted = LeftOut(
            "no route", self.network.node_names, lost.origin, lost.destination, lost.trips
        )
        return self.demand.left_out + (unrouted,) * bool(len(lost.trips))

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.question, self.totals["reroute"])

    def closures(
        self, top: int = 20, *, state: str | None = None, progress: Progress | None = None
    ) -> tuple[Closure, ...]:
        """The `top` roads whose closure adds most, worst first; with `state`, of that one's."""
        top, among = checks.whole(top, "The number of closures"), self.roads_in(state)
        if not self.ranking.is_known(top, among):
            with hired(self.question, if_open(self.executor)) as crew:
                self.ranking.work_out(top, among, crew, progress)
        return self.ranking.listed(top, among)

    def roads_in(self, state: str | None) -> Flags:
        if state is None:
            return np.ones(len(self.entries), bool)
        code = state_code(self.network, state)
        return np.array([code in states for states in road_states(self.network) or ()])

    def of_pairs(self, pairs: Flags) -> Region:
        question = replace(self.question, demand=self.demand.only(pairs))
        return _assigned(self.network, question, if_open(self.executor), None)

    def users(self, road: int, progress: Progress | None = None) -> Floats:
        """For each pair, how many times its trips are expected to enter this road."""
        entries, calls = np.zeros(len(self.costs)), [(b, road) for b in self.question.blocks]
        with hired(self.question, if_open(self.executor)) as crew:
            for pairs, times in crew.map(tasks.users, calls, progress):
                entries[pairs] = times
        return entries


def states_of(network: Network) -> list[str]:
    """The codes of the states that its roads are known to lie in, in the order of their names."""
    codes = {code for states in road_states(network) or () for code in states}
    return sorted(codes & STATES.keys(), key=STATES.__getitem__)


def state_code(network: Network, state: str) -> str:
    """From a state's code or name."""
    typed, codes = plain(checks.text(state, "The state")), states_of(network)
    for code in codes:
        if typed in (plain(code), plain(STATES[code])):
            return code
    if not codes:
        raise InputError(f"The states of {network.name}'s roads are not known. Rank all of them.")
    raise InputError(f"{network.name} has no state {state!r}. Give one of {', '.join(codes)}.")
