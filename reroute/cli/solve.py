"""The command `solve`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from reroute import wording
from reroute.cli import options as shared
from reroute.cli import output
from reroute.cli.options import job_from
from reroute.cli.output import say, say_json, say_table, working
from reroute.scenario.choices import Scenario
from reroute.solver.plan import Comparison, Plan
from reroute.writers import result_tables as tables
from reroute.writers.routes import routes_geojson, routes_gpx

_OUTPUTS = (".html", ".geojson", ".gpx", ".csv", ".json")


@click.command()
@shared.question
@click.option("--against", metavar="FILE|LINK", help="A saved scenario to show as the 'before'.")
@shared.outputs(
    help="Save the report (.html), routes (.geojson, .gpx), decisions (.csv) or scenario (.json).",
)
@click.option("--link", is_flag=True, help="Also print a link that opens this in the app.")
def solve(as_json: bool, outputs: tuple[Path, ...], link: bool, **options: Any) -> None:
    """Compare the three plans for a trip."""
    output.check_suffixes(outputs, _OUTPUTS)
    job = job_from(options)
    scenario, comparison = job.scenario, job.compare()
    best = comparison.best
    pinned = replace(job, scenario=scenario.pinned).compare().best if scenario.pinned else None
    with working("Costing escapes") as progress:
        best.decide(progress)
    assumptions = [
        *wording.near_stand_ins(scenario, best.network),
        *wording.assumptions(scenario, job.network),
        *best.network.reading.notes,
    ]
    warnings = output.warn(wording.warnings(scenario, comparison), job.network)
    bans = wording.bans_avoided(best)
    for path in outputs:
        output.save(path, _file(path.suffix.lower(), scenario, comparison, pinned))
    if as_json:
        plans = {name: output.plan_document(plan) for name, plan in comparison.plans.items()}
        say_json(
            {
                "plans": plans,
                "saving_percent": comparison.saving_percent,
                "best": best.strategy,
                "unit": wording.cost_unit(best),
                "summary": wording.headline(comparison),
                "decisions": output.decisions_document(best),
                "assumptions": assumptions,
                **warnings,
                **({"bans": output.bans_document(best)} if scenario.hazmat else {}),
                **({"before": output.plan_document(pinned)} if pinned else {}),
                **({"link": scenario.to_link()} if link else {}),
            },
            job.network,
        )
        return
    change = "" if pinned is None else wording.change(pinned, best)
    say(*filter(None, [wording.headline(comparison), bans, change]))
    say_table(tables.plans_table(comparison))
    if best.roads:
        say_table(tables.decisions_table(best))
    say("", *assumptions, *([scenario.to_link()] if link else []))


def _file(suffix: str, scenario: Scenario, comparison: Comparison, pinned: Plan | None) -> bytes:
    if suffix == ".html":
        from reroute.writers.report import report_html

        return report_html(scenario, comparison, pinned)
    if suffix == ".json":
        return scenario.to_json().encode()
    if suffix == ".csv":
        return tables.result_csv(tables.decisions_table(comparison.best), comparison.best.network)
    return (routes_gpx if suffix == ".gpx" else routes_geojson)(list(comparison.plans.values()))
