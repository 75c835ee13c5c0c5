"""Results in plain words, the same in the app, on the command line and in the report.

Everything here is plain text, and may hold users' names: whoever shows it escapes it.
"""

from reroute.wording.analyses import (
    critical_headline,
    race,
    reliability_headline,
    reliability_note,
    trade_off_headline,
    trip_log,
)
from reroute.wording.plans import (
    advice,
    assumptions,
    change,
    decisions_note,
    edit_words,
    escape_words,
    headline,
    why_no_escape,
)
from reroute.wording.terms import (
    HAZMAT_CAUTION,
    PERSON_HOURS,
    PLAN_MEANINGS,
    PLAN_TITLES,
    amount,
    between,
    cost,
    cost_unit,
    count,
    figure,
    percent,
    place,
    plan_words,
    road_label,
    route_words,
    unit_of,
)

__all__ = [
    "HAZMAT_CAUTION",
    "PERSON_HOURS",
    "PLAN_MEANINGS",
    "PLAN_TITLES",
    "advice",
    "amount",
    "assumptions",
    "between",
    "change",
    "cost",
    "cost_unit",
    "count",
    "critical_headline",
    "decisions_note",
    "edit_words",
    "escape_words",
    "figure",
    "headline",
    "percent",
    "place",
    "plan_words",
    "race",
    "reliability_headline",
    "reliability_note",
    "road_label",
    "route_words",
    "trade_off_headline",
    "trip_log",
    "unit_of",
    "why_no_escape",
]
