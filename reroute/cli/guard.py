"""Keeps a trip's results from being saved over the user's data, or over each other."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from reroute.cli.fit import guard_files
from reroute.cli.options import Options

_READ = {"network": "the network", "nodes": "the nodes", "population": "the population"}


def guard(
    given: Options, csv: Path | None, outputs: Sequence[Path] = (), sheet: Path | None = None
) -> None:
    """A scenario is not guarded: saving it over itself is how it is brought up to date."""
    saved = {"the table": csv, "the sheet": sheet} | {f"-o {path}": path for path in outputs}
    guard_files({what: given[name] for name, what in _READ.items()}, saved)
