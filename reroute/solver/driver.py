"""A plan as a driver lives it: a chain of legs, each kept until a blockage changes the state."""

from __future__ import annotations

from typing import NamedTuple

from reroute.solver.policy import Policy, Route, State
from reroute.solver.watch import Watch


class Outcome(NamedTuple):
    """What the driver does if a road is blocked."""

    turns_back: bool
    then: State | None  # Where the next leg starts; None if the driver carries on along this one.


class Leg(NamedTuple):
    route: Route
    outcomes: list[Outcome]  # One a road; none at all once the cap on incidents is used up.


_CARRY_ON = Outcome(turns_back=False, then=None)


class Driver:
    """Sets out along `opening`, and from the first blockage on follows `policy`."""

    def __init__(self, policy: Policy, opening: Route) -> None:
        self.policy, self.opening = policy, opening
        self.start = State(opening.nodes[0], policy.k)
        self._legs: dict[State | None, Leg] = {}

    def leg(self, state: State | None, watch: Watch) -> Leg:
        """The leg that starts in `state`; the opening one for None."""
        with self.policy.lock:
            if state not in self._legs:
                watch.check()
                self._legs[state] = self._work_out(state, watch)
            return self._legs[state]

    def _work_out(self, state: State | None, watch: Watch) -> Leg:
        policy = self.policy
        own_route = policy.route(state or self.start, watch)
        route = own_route if state else self.opening
        state = state or self.start
        if not policy.can_be_blocked(state):
            return Leg(route, [])
        outcomes = []
        for node, road in zip(route.nodes, route.roads, strict=False):
            here = state._replace(node=node)
            if state.level == 0:
                outcomes.append(_CARRY_ON)
            elif policy.choice(here, road, watch).turns_back:
                outcomes.append(Outcome(True, policy.after_turning_back(here, road)))
            elif policy.capped or route != own_route:
                outcomes.append(Outcome(False, policy.after_waiting(here, road)))
            else:
                outcomes.append(_CARRY_ON)
        return Leg(route, outcomes)
