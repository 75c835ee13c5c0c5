"""How long a log of a million rows takes to fit. The log is simulated."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import reroute
from reroute.incidents.fitting import fit

_FOUR_YEARS = 1461 * 86_400


def simulated_log(network: reroute.Network, rows: int) -> pd.DataFrame:
    """Incidents some 50 m off the roads, with US dates. A fifth name a side street."""
    assert network.geometry is not None
    random = np.random.default_rng(1)
    first, last, road = network.geometry.segments()
    at = random.integers(len(road), size=rows)
    xy = first[at] + random.random((rows, 1)) * (last - first)[at]
    xy += random.normal(0, 0.0005, (rows, 2))
    start = np.datetime64("2021-01-01", "s") + random.integers(_FOUR_YEARS, size=rows)
    end = start + random.exponential(2700, rows).astype(np.int64)
    names = np.array(network.road_names, object)[road[at]]
    streets = np.array([f"{number}th Street" for number in range(4, 2004)], object)
    return pd.DataFrame(
        {
            "type": random.choice(["crash", "flood", "debris"], rows),
            "road": np.where(random.random(rows) < 0.2, random.choice(streets, rows), names),
            "start": pd.DatetimeIndex(start).strftime("%m/%d/%Y %I:%M:%S %p"),
            "end": pd.DatetimeIndex(end).strftime("%m/%d/%Y %I:%M:%S %p"),
            "lat": xy[:, 1].round(6),
            "lon": xy[:, 0].round(6),
        }
    )


def fit_seconds(rows: int = 1_000_000) -> float:
    """Processor time from the CSV file to the fitted `northeast`."""
    network = reroute.load("northeast")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.csv"
        simulated_log(network, rows).to_csv(path, index=False)
        began = time.process_time()
        used = fit(network, path).used
        seconds = time.process_time() - began
    if not 0.79 * rows < used < 0.81 * rows:
        raise RuntimeError(f"Four fifths of the rows should match, but {used:,} did.")
    return seconds
