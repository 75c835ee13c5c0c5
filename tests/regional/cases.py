"""Awkward little regions, and their figures the slow way."""

from dataclasses import replace

import numpy as np
import pandas as pd

import reroute
from reroute.roads.truck import Limits, Truck
from tests.networks import random_network, spilling, warned


def awkward(seed, size, *, ties=False):
    """With one-ways and zones, and by turns warnings, spill, hazmat bans and low bridges."""
    network, rng = random_network(seed, size, ties=ties), np.random.default_rng([seed, 9])
    count = len(network.time)
    if seed % 2:
        network = warned(network, seed)
    if seed % 3:
        network = spilling(network, seed)
    if seed % 4 == 0:
        network = replace(network, hazmat=True, hazmat_banned=rng.random(count) < 0.1)
    if seed % 5 == 0:
        low = np.where(rng.random(count) < 0.1, 3.0, np.inf)
        limits = Limits(low, np.full(count, np.inf), np.zeros(count, bool))
        network = replace(network, limits=limits, truck=Truck())
    return network


def some_trips(network, seed, origins=6, destinations=3):
    rng = np.random.default_rng([seed, 10])
    rows = [
        (origin, destination, float(rng.integers(1, 100)))
        for destination in rng.choice(network.node_ids, destinations, replace=False)
        for origin in rng.choice(network.node_ids, origins, replace=False)
    ]
    return pd.DataFrame(rows, columns=["from", "to", "trips"])


def plans(network, trips, k, model, strategy="reroute"):
    """For each row that has a route, its count and its own plan."""
    found = {}
    for row, (origin, destination, count) in enumerate(trips.itertuples(index=False)):
        try:
            found[row] = count, reroute.solve(network, origin, destination, k, model, strategy)
        except reroute.NoRouteError:
            continue
    return found


def every_closure(network, trips, k, model):
    """By road id: (added, cut off), from closing it and planning the whole region again."""
    now = reroute.region(network, trips, k, model)
    routed, found = now.costs < np.inf, {}
    for road in network.road_ids:
        costs = reroute.region(network.with_closed(road), now.demand, k, model).costs
        still = routed & (costs < np.inf)
        added = now.demand.trips[still] @ (costs[still] - now.costs[still])
        found[road] = added, now.demand.trips[routed & ~still].sum()
    return found
