"""One person's work on one network: the Scenario, and the results worked out from it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar, cast

from reroute.analysis.before import Before, before_edits
from reroute.analysis.sensitivity import Study
from reroute.errors import LimitError, RerouteError
from reroute.readers.trips.table import TripTable
from reroute.roads.edits import Edit
from reroute.roads.network import Network
from reroute.roads.places import to_keep
from reroute.roads.population import Population
from reroute.scenario.choices import Scenario
from reroute.scenario.examples import planning_case, thesis_case
from reroute.scenario.presets import NO_BLOCKAGE
from reroute.solver.objectives import COSTS
from reroute.solver.plan import Comparison, Plan
from reroute.solver.solve import Trip
from reroute.solver.watch import Progress, Watch
from reroute.wording.schedule import example_caution

LONGEST_TIME_LIMIT = 600.0  # A link must not tie up a shared server for longer.
_RESULTS_KEPT = 12
_ROADS_KEPT = 3_000_000  # A kept result holds arrays as long as the network.

_LEAVE_THE_TRADE_OFF = frozenset(
    """current_route proposed_route pinned deadline arrive_by units time_limit via days state
    hour_cost trip_scale trips_fingerprint replay_every_minutes replay_start replay_end""".split()
)

T = TypeVar("T")


@dataclass
class Desk:
    network: Network
    scenario: Scenario
    populations: dict[str, Population] = field(default_factory=dict)  # By fingerprint.
    trip_tables: dict[str, TripTable] = field(default_factory=dict)  # Likewise.
    picked_road: int | None = None
    step: int = 0  # Of the labelling, in the classroom.
    study: tuple[Scenario, list[Study]] | None = None  # The last one run, and what it was run for.
    untouched: bool = False  # Still on the example that it opened with.
    # What kind of page changed the example, and the scenario before and after.
    _on_loan: tuple[Hashable, Scenario, Scenario] | None = None
    _results: dict[Hashable, Any] = field(default_factory=dict)

    def change(self, **changes: Any) -> None:
        old, new = self.scenario, replace(self.scenario, **changes)
        # A picked option is a number in one trade-off, and means another route in the next.
        if old.option and "option" not in changes and _for_option(new) != _for_option(old):
            new = replace(new, option=None, trade_for=new.trade_for or new.measure)
        self.adopt(new)

    def use_model(self, model: str) -> None:
        """Settings that the user has not touched follow the model; their own stay."""
        was_thesis, is_thesis = self.scenario.model == "capped", model == "capped"
        cases = {True: thesis_case(self.network), False: planning_case(self.network)}
        old, new, changes = cases[was_thesis], cases[is_thesis], {"model": model}
        for group in (NO_BLOCKAGE, ["warning"], ["spill"]):
            if all(getattr(self.scenario, name) == old[name] for name in group):
                changes |= {name: new[name] for name in group}
        # k counts something else there, and what is quick in one model can take hours in another.
        self.change(**changes, k=new["k"])

    def visit(self, *, classroom: bool, ordinary_day: bool = False) -> None:
        """Unless the user has made any choice, the classroom starts in the thesis's case, and a
        page that counts money on an ordinary day."""
        wanted = classroom, ordinary_day
        if self._on_loan and self._on_loan[0] != wanted:
            _, before, lent = self._on_loan
            self._on_loan = None
            if self.scenario == lent:
                self.scenario, self.untouched = before, True
        before = self.scenario
        if classroom and self.untouched and before.model != "capped":
            self.use_model("capped")
        elif ordinary_day and self.untouched and example_caution(before):
            self.adopt(before.with_preset("planning-day"))
        if self.scenario != before:
            self._on_loan = wanted, before, self.scenario

    def add_edit(self, edit: Edit) -> None:
        self.change(edits=(*self.scenario.edits, edit))

    def adopt(self, scenario: Scenario) -> None:
        """Make `scenario` the current one. If it does not fit the network, nothing changes."""
        pinned = scenario.pinned and self._checked(scenario.pinned)
        self.scenario = replace(self._checked(scenario), pinned=pinned)
        self.untouched = False

    def trip(self, scenario: Scenario | None = None) -> Trip:
        scenario = scenario or self.scenario
        return self.remember("trip", lambda: self.fresh_trip(scenario), scenario)

    def fresh_trip(self, scenario: Scenario) -> Trip:
        return scenario.trip(
            self.network, self.populations.get(scenario.population_fingerprint or "")
        )

    def comparison(self, progress: Progress | None, scenario: Scenario | None = None) -> Comparison:
        watch = Watch(self.scenario.time_limit, progress)
        return self.remember("comparison", lambda: self.trip(scenario).compare(watch), scenario)

    def before(self, progress: Progress | None) -> Before | None:
        """The best plan without the edits, if there are any."""
        return before_edits(self.scenario, partial(self.comparison, progress))

    def pinned_plan(self, progress: Progress | None) -> Plan | None:
        pinned = self.scenario.pinned
        return self.comparison(progress, pinned).best if pinned else None

    def remember(
        self, name: Hashable, work: Callable[[], T], scenario: Scenario | None = None
    ) -> T:
        """The result of `work`, done once for each name and scenario."""
        question = replace(scenario or self.scenario, pinned=None, deadline=None, arrive_by=None)
        key = name, question, self.scenario.time_limit
        if key not in self._results:
            try:
                self._results[key] = work()
            except LimitError as error:  # Or every click would spend the whole limit again.
                self._results[key] = LimitError(str(error), error.k_that_fits)
        result = self._results[key] = self._results.pop(key)  # The least recently used goes first.
        while len(self._results) > max(
            4, min(_RESULTS_KEPT, _ROADS_KEPT // len(self.network.time))
        ):
            del self._results[next(iter(self._results))]
        if isinstance(result, RerouteError):
            raise result
        return cast(T, result)

    def _checked(self, scenario: Scenario) -> Scenario:
        scenario = replace(scenario, time_limit=min(scenario.time_limit, LONGEST_TIME_LIMIT))
        trip, keep = self.trip(scenario), partial(to_keep, self.network)
        COSTS[trip.objective](trip.network)  # Refuses a network that lacks its figures.
        return replace(
            scenario,
            origin=keep(scenario.origin),
            destination=keep(scenario.destination),
            via=tuple(map(keep, scenario.via)),
        )


def _for_option(scenario: Scenario) -> dict[str, Any]:
    return {
        name: value for name, value in vars(scenario).items() if name not in _LEAVE_THE_TRADE_OFF
    }
