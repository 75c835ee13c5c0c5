"""Checks of the numbers and choices a user passes, whether by Python, command line or scenario."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Integral, Real

import numpy as np

from reroute.errors import InputError

Range = tuple[float, float]


def number(value: object, what: str, low: float = 0, high: float = math.inf) -> float:
    """`value` as a finite float from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{what} must be a number, not {_shown(value)}.")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{what} must be a finite number, not {result}.")
    if not low <= result <= high:
        allowed = f"{low:g} or more" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{what} must be {allowed}, not {result:g}.")
    return result


def positive(value: object, what: str, high: float = math.inf) -> float:
    """`value` as a finite float above zero."""
    result = number(value, what, -math.inf)
    if result <= 0:
        raise InputError(f"{what} must be above 0, not {result:g}.")
    return number(result, what, 0, high)


def whole(value: object, what: str, low: int = 0) -> int:
    """`value` as an int of at least `low`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < low:
        raise InputError(f"{what} must be a whole number, {low} or more, not {_shown(value)}.")
    return int(value)


def span(value: object, what: str, low: float = 0, high: float = math.inf) -> Range:
    """A number or a (low, high) pair, as a pair."""
    ends = value if isinstance(value, tuple | list | np.ndarray) else (value, value)
    if len(ends) != 2:
        raise InputError(f"{what} must be one number, or two: the lowest and the highest.")
    first, last = (number(end, what, low, high) for end in ends)
    if first > last:
        raise InputError(f"{what} runs from {first:g} down to {last:g}; put the lower one first.")
    return first, last


def probability_span(value: object) -> Range:
    return span(value, "The blockage probability", 0, 1)


def multiplier_span(value: object) -> Range:
    return span(value, "The blocked-time multiplier (blocked time over clear time)", 1)


def one_of(value: object, what: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{what} must be {' or '.join(choices)}, not {_shown(value)}.")
    return value


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 40 else text[:39] + "…"
