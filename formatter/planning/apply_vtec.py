"""Follows one product's VTEC through the events that the office knows."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from formatter.planning.coverage import uses_fire_zones
from formatter.planning.events import CLOCK_SLACK, AreaState, TrackedEvent, area_state, identify
from formatter.planning.planning_run import PlanningRun
from formatter.products import Action, Product, Segment, Vtec
from formatter.products.ugc import is_statewide

_ENDING_HEADLINE = re.compile(r"CANCEL|EXPIR|NO LONGER IN EFFECT", re.IGNORECASE)


class Tracker:
    """Changes are kept back until `commit`, so that a product is never judged against its own segments."""

    def __init__(self, product: Product, run: PlanningRun) -> None:
        self._product = product
        self._run = run
        # A product dated in the future would make all its follow-ups look late.
        self.issued = run.minute if product.issued > run.now + CLOCK_SLACK else product.issued
        self.fire = uses_fire_zones(product)
        self._known: dict[str, list[TrackedEvent]] = defaultdict(list)
        for event in run.events.values():
            self._known[event.code].append(event)
        self._identified: dict[int, dict[Vtec, TrackedEvent]] = {}
        self._changes: dict[str, tuple[TrackedEvent, dict[str, AreaState]]] = {}

    def event(self, segment: Segment, vtec: Vtec) -> TrackedEvent:
        """The event that a VTEC line means, as it was before this product."""
        if segment.number not in self._identified:
            self._identified[segment.number] = identify(segment.vtec, self.issued, self._known)
        return self._identified[segment.number][vtec]

    def as_meant(self, segment: Segment, vtec: Vtec) -> tuple[Segment, Vtec]:
        """A follow-up's areas and action, where its codes alone would mislead."""
        if vtec.action.starts:
            return segment, vtec
        known = self.event(segment, vtec).areas
        # The last outline of a watch names only its states.
        if known and (states := {area[:2] for area in segment.areas if is_statewide(area)}):
            named = (area for area in segment.areas if not is_statewide(area))
            segment = replace(segment, areas=(*named, *(area for area in known if area[:2] in states)))
        # A corrected cancellation is coded COR, like a corrected warning.
        if vtec.action is Action.COR and any(map(_ENDING_HEADLINE.search, segment.passage.headlines)):
            actions = [known[area].action for area in segment.areas if area in known]
            if actions and all(action.ends for action in actions):
                vtec = replace(vtec, action=actions[0])
        return segment, vtec

    def is_late(self, event: TrackedEvent, vtec: Vtec, area: str) -> bool:
        """Whether the area already has newer word than this product brings."""
        known = event.areas.get(area)
        if not known or known.issued != self.issued:
            return bool(known and known.issued > self.issued)
        # Within one minute, only the actions tell the order.
        if vtec.action is Action.NEW:
            return known.action is not Action.NEW
        revives = vtec.action.starts or vtec.action is Action.COR or self._product.is_correction
        return known.action.ends and not vtec.action.ends and not revives

    def is_stale_resend(self, segment: Segment, vtec: Vtec, area: str) -> bool:
        """Whether the area has had this very line, and newer word on another of the segment's events."""
        known = self.event(segment, vtec).areas.get(area)
        if not known or self._product.is_correction:
            return False
        has_had = (known.issued, known.action, known.end) == (self.issued, vtec.action, vtec.end)
        return has_had and any(self.is_late(self.event(segment, line), line, area) for line in segment.vtec)

    def record(self, event: TrackedEvent, areas: Iterable[str], state: AreaState) -> None:
        _, changed = self._changes.setdefault(event.subject, (event, {}))
        for area in areas:
            # An area that one segment clears and another keeps is still partly under the event.
            if area not in changed or not state.action.ends:
                changed[area] = state.following(event.areas.get(area))

    def record_issuance(self, event: TrackedEvent, areas: Iterable[str]) -> None:
        """Note that an issuance has come at last, for areas that keep their newer word."""
        _, changed = self._changes.setdefault(event.subject, (event, {}))
        for area in areas:
            changed.setdefault(area, replace(event.areas[area], missed_after=None))

    def record_unserved(self, segment: Segment, areas: Iterable[str]) -> None:
        """Track a segment's events in areas that no transmitter serves, so that the console can show them."""
        for vtec in segment.vtec:
            event = self.event(segment, vtec)
            state = area_state(vtec, self.issued, segment.purge or self.issued, segment.passage)
            for area in areas:
                if vtec.action is not Action.ROU and not self.is_late(event, vtec, area):
                    # A transmitter that is out of service must still know, on its return, what it has told.
                    known = event.areas.get(area)
                    changed = self._changes.setdefault(event.subject, (event, {}))[1]
                    changed[area] = state.following(known) if known else state

    def commit(self) -> None:
        for event, changed in self._changes.values():
            self._run.track(replace(event, areas={**event.areas, **changed}))
