"""Writes outlines.json and towns.csv in the region's data folder."""

import csv
import json

from reroute.builtin.regions import NORTHEAST
from scripts.build_data.places import land, towns

if __name__ == "__main__":
    outlines = json.dumps(land.outlines(), separators=(",", ":"))
    (NORTHEAST.folder / "outlines.json").write_text(outlines + "\n", encoding="utf-8")
    with (NORTHEAST.folder / "towns.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(towns.table())
