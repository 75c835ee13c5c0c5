"""What a reader understood of a file, to be shown to the person who brought it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Reading:
    format: str = ""
    notes: tuple[str, ...] = ()  # Whole sentences: what was assumed, filled in or left out.
