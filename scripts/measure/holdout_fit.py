"""Does smoothing predict a year of Kentucky's closures better than raw counts do?

Run `python -m scripts.measure.holdout_fit`, with REROUTE_NETWORKS set.
docs/incidents.md has the result.
"""

from __future__ import annotations

import gzip
from dataclasses import replace

import geopandas
import numpy as np

import reroute
from reroute.incidents.fitting import fit
from reroute.roads.topology import Floats
from tests.real_files import REAL

LOG = REAL / "incidents/kentucky_closures_2022-2026.csv"
_RESAMPLES = 2000


def kentucky() -> reroute.Network:
    with gzip.open(REAL / "natural-earth/conus_main_roads.geojson.gz") as file:
        lines = geopandas.read_file(file).query("state == 'Kentucky'")
    return replace(reroute.load(lines, snap_m=60, speed_kph=90), name="Kentucky")


def errors(network: reroute.Network, year: int) -> dict[str, tuple[Floats, Floats]]:
    """For raw and smoothed figures from the years before: each road's p, and that of `year`."""
    end = None if year == 2026 else f"{year}-12-31"
    later = fit(network, LOG, start=f"{year}-01-01", end=end, smoothing=False)
    fitted, pairs = later.estimate.covered, {}
    for name, smoothing in ("raw", False), ("smoothed", True):
        earlier = fit(network, LOG, end=f"{year - 1}-12-31", smoothing=smoothing)
        pairs[name] = earlier.network.p[fitted], later.network.p[fitted]
    print(f"{year}: {earlier.used} incidents before, {later.used} in it, {fitted.sum()} roads")
    return pairs


def report(network: reroute.Network, year: int) -> None:
    squares = {}
    for name, (predicted, seen) in errors(network, year).items():
        squares[name] = (predicted - seen) ** 2
        print(
            f"  {name:<9} root mean square error {np.sqrt(squares[name].mean()):.5f}, mean "
            f"absolute {np.abs(predicted - seen).mean():.5f}, mean p {predicted.mean():.5f} "
            f"against {seen.mean():.5f}, blocked time on roads given p = 0: "
            f"{seen[predicted == 0].sum() / seen.sum():.0%}"
        )
    gain = squares["raw"] - squares["smoothed"]
    wins = np.random.default_rng(1).choice(gain, (_RESAMPLES, len(gain))).sum(axis=1) > 0
    print(f"  smoothing has the lower squared error in {wins.mean():.0%} of resamples of the roads")


if __name__ == "__main__":
    roads = kentucky()
    for held_out in (2026, 2025, 2024, 2023):
        report(roads, held_out)
