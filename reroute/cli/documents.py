"""Results as the JSON that `--json` prints. docs/command-line.md promises its keys."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from reroute import wording
from reroute.analysis.bans import ban_cost
from reroute.analysis.critical import CriticalRoad, SignSite
from reroute.analysis.exposure import Options, knee
from reroute.analysis.federal import RouteTest
from reroute.analysis.reliability import Reliability
from reroute.analysis.sensitivity import Study
from reroute.errors import LimitError
from reroute.solver.plan import Plan
from reroute.writers.hazmat_tables import stretches


def of_plan(plan: Plan) -> dict[str, Any]:
    return {
        "expected": plan.expected,
        "nodes": plan.nodes,
        "roads": plan.roads,
        "clear_time": plan.clear_time,
        "length_km": plan.length_km,
    }


def of_bans(plan: Plan) -> dict[str, Any]:
    document: dict[str, Any] = {
        "summary": wording.bans_avoided(plan),
        "caveat": wording.ban_caveat(plan.network),
    }
    with suppress(LimitError):  # The summary then says so.
        found = ban_cost(plan)
        avoided = [plan.network.road_ids[road] for road in found.on_path + found.on_escapes]
        document |= {"avoided": avoided, "added": plan.expected - found.free.expected}
    return document


def of_decisions(plan: Plan) -> list[dict[str, Any]]:
    return [asdict(decision) for decision in plan.decisions]


def of_reliability(spread: Reliability, deadline: float | None) -> dict[str, Any]:
    document = {
        "exact": spread.exact,
        "trips": spread.trips,
        "mean": spread.mean,
        "mean_error": spread.mean_error,
        "median": spread.median,
        "median_error": spread.percentile_error(50),
        "percentile_95": spread.percentile(95),
        "percentile_95_error": spread.percentile_error(95),
        "planning_time_index": spread.planning_time_index,
    }
    if deadline is not None:
        document["chance_within_deadline"] = spread.chance_within(deadline)
        document["chance_within_deadline_error"] = spread.chance_error(deadline)
    return document


def of_rankings(
    plan: Plan, closures: Sequence[CriticalRoad], signs: Sequence[SignSite]
) -> dict[str, Any]:
    unknown = dict.fromkeys(["expected", "added"])  # JSON has no infinity.
    return {
        "expected": plan.expected,
        "unit": wording.cost_unit(plan),
        "roads": [
            vars(each) | {"cuts_off": each.cuts_off} | (unknown if each.cuts_off else {})
            for each in closures
        ],
        "signs": list(map(vars, signs)),
    }


def of_study(study: Study) -> dict[str, Any]:
    return {
        "p": study.p,
        "multiplier": study.multiplier,
        "mean_saving_percent": study.mean_saving_percent,
        "error": study.error,
        "variance": study.variance,
        "replications": [
            vars(each) | {"saving_percent": each.saving_percent} for each in study.replications
        ],
    }


def of_trade_off(options: Options, picked: int) -> dict[str, Any]:
    road_ids = options[0].plan.network.road_ids
    return {
        "objective": options[0].measure,
        "options": [
            {
                "time": each.time,
                "exposure": each.exposure,
                "risk": each.risk,
                "nodes": each.plan.nodes,
                "roads": each.plan.roads,
                "knee": at == knee(options),
                "chosen": at == picked,
            }
            for at, each in enumerate(options)
        ],
        "stretches": [
            {"road": road_ids[road], "share": share} for road, share in stretches(options[picked])
        ],
    }


def of_test(test: RouteTest) -> dict[str, Any]:
    road_ids, parts = test.network.road_ids, {"current": test.current, "proposed": test.proposed}
    node_ids, direct = test.network.node_ids, test.most_direct
    return {
        "passes": test.passes if test.differs else None,
        "clause": test.clause if test.differs else None,
        "risk_ratio": _finite(test.risk_ratio),
        "added_km": test.added_km,
        "allowed_km": test.allowed_km,
        "most_direct": {
            "nodes": [node_ids[node] for node in direct.nodes],
            "roads": [road_ids[road] for road in direct.roads],
        },
        "stretches": [
            {
                "from": node_ids[each.start],
                "to": node_ids[each.end],
                "risk_ratio": _finite(each.risk_ratio),
            }
            for each in test.stretches
        ],
        **{
            side: {
                "nodes": plan.nodes,
                "roads": plan.roads,
                "differing": part._asdict() | {"roads": [road_ids[road] for road in part.roads]},
            }
            for (side, part), plan in zip(parts.items(), test.plans, strict=True)
        },
    }


def _finite(ratio: float) -> float | None:
    return ratio if ratio < math.inf else None
