"""A network whose names would do harm if they were ever read as anything but text."""

import csv

NAMES = [
    "<script>window.hacked=1</script><img src=x onerror='window.hacked=1'>",
    "`tick` ${1} \\ back\\slash",
    "{{ 7*7 }} {% raw %} </iframe> &amp;",
    "=1+1",
    "**bold** :red[x] :smile: $x$ [a](b) www.example.com",
]


def write_hostile_network(path):
    """A chain through every name, a road and a node each, and a longer way round."""
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(
            ["from", "to", "name", "time", "blocked_time", "p", "population_nearby", "geometry"]
        )
        nodes = [*NAMES, "end"]
        for at, name in enumerate(NAMES):
            west, east = f"{10 + at / 10} 50", f"{10 + (at + 1) / 10} 50"
            table.writerow(
                [name, nodes[at + 1], name, 5, 60, 0.3, 500, f"LINESTRING ({west}, {east})"]
            )
            bend = f"{10.05 + at / 10} 50.05"
            table.writerow(
                [
                    name,
                    nodes[at + 1],
                    f"{name} bypass",
                    9,
                    60,
                    0.3,
                    50,
                    f"LINESTRING ({west}, {bend}, {east})",
                ]
            )
    return path
