"""How long a large OpenStreetMap extract takes to load, and in how much memory."""

from __future__ import annotations

import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

WAYS = 500_000
_BENDS = 6  # Points inside each way, besides its ends and a junction in the middle.
_CLASSES = ["residential"] * 6 + ["service", "tertiary", "primary", "footway"]
_MEASURE = """
import sys, time, reroute
network = reroute.load(sys.argv[1])
try:
    import resource
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
except ImportError:  # Windows.
    peak = float("nan")
print(len(network.road_ids), time.process_time(), peak / (1e9 if sys.platform == "darwin" else 1e6))
"""


def write_extract(path: Path, ways: int = WAYS) -> None:
    """A made-up grid of streets, each two blocks long, so that every way has to be cut."""
    import osmium
    from osmium.osm.mutable import Node, Way

    side = int(ways**0.5) + 2
    streets = [
        [(x + step * across, y + step * (1 - across)) for step in range(3)]
        for y in range(side)
        for x in range(side)
        for across in (0, 1)
        if (along := x if across else y) % 2 == 0 and along + 2 < side
    ][:ways]
    with osmium.SimpleWriter(path) as writer:

        def add(node: int, x: float, y: float) -> None:
            writer.add_node(Node(id=node, location=(-77 + x / 800, 40 + y / 1000)))

        for corner in range(side**2):
            add(corner + 1, corner % side, corner // side)
        last, chains = side**2, []
        for corners in streets:
            chain = []
            for (x, y), (next_x, next_y) in pairwise(corners):
                chain.append(y * side + x + 1)
                for bend in range(1, _BENDS // 2 + 1):
                    share, last = bend / (_BENDS // 2 + 1), last + 1
                    add(last, x + (next_x - x) * share + 0.02, y + (next_y - y) * share + 0.02)
                    chain.append(last)
            chains.append([*chain, next_y * side + next_x + 1])
        for way, chain in enumerate(chains):
            tags = {"highway": _CLASSES[way * 7 % 101 % 10], "name": f"Street {way // 20}"}
            tags |= {"surface": "asphalt", "lanes": "2", "source": "made up"}
            tags |= {"maxspeed": "25 mph"} if way % 3 == 0 else {}
            tags |= {"oneway": "yes"} if way % 11 == 0 else {}
            writer.add_way(Way(id=way + 1, nodes=chain, tags=tags))


def measure(ways: int = WAYS) -> tuple[int, float, float]:
    """The roads, the CPU seconds and the peak GB of a new process that loads such an extract."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "grid.osm.pbf"
        # A child's peak starts at its parent's size, so the writing gets a process of its own.
        subprocess.run([sys.executable, __file__, path, str(ways)], check=True)
        said = subprocess.check_output([sys.executable, "-c", _MEASURE, path], text=True).split()
    return int(said[0]), float(said[1]), float(said[2])


if __name__ == "__main__":
    if sys.argv[1:]:
        write_extract(Path(sys.argv[1]), int(sys.argv[2]))
    else:
        print("{:,} ways gave {:,} roads in {:.1f} s of CPU and {:.2f} GB".format(WAYS, *measure()))
