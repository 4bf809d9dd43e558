"""Stage 1: finds the events that a product's VTEC means, and records what it tells of them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from formatter.grouping import grouped
from formatter.hazards import hazard
from formatter.planning.bulletins import Key
from formatter.planning.events import AreaState, TrackedEvent, area_state, identify
from formatter.planning.planning_run import PlanningRun
from formatter.planning.trace import Cause
from formatter.products import Action, Product, Segment, Vtec
from formatter.products.ugc import is_statewide

_ENDING_HEADLINE = re.compile(r"CANCEL|EXPIR|NO LONGER IN EFFECT", re.IGNORECASE)


def track_events(product: Product, run: PlanningRun) -> "Tracker":
    """Return a product's tracker, which has recorded the office's own events where no transmitter serves."""
    config, tracker = run.config, Tracker(product, run)
    issuer = config.areas.office(product.office)
    if not issuer or issuer.id != config.id or product.is_test or product.is_notice or not config.whole_area:
        return tracker
    served = [run.coverage(transmitter) for transmitter in config.transmitters]
    for segment in (each for each in product.segments if each.vtec):
        doubtful = set(segment.areas).difference(*(transmitter.core for transmitter in config.transmitters))
        named = (area for area in doubtful if not is_statewide(area))
        if unserved := sorted(a for a in named if not any(it.serves(a, fire=tracker.fire) for it in served)):
            tracker.record_unserved(segment, unserved)
            _report_unserved(segment, unserved, tracker.fire, run)
    return tracker


class Tracker:
    """One product's events. Changes wait for `commit`, so that its segments never make each other late."""

    def __init__(self, product: Product, run: PlanningRun) -> None:
        self._product, self._run = product, run
        self.issued, self.fire = run.issued(product), product.uses_fire_zones
        self._known = grouped(run.events.values(), lambda event: event.code)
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

    def late_areas(self, segment: Segment, line: Vtec, meant: Vtec, areas: Iterable[str]) -> list[str]:
        """Return the areas that have already had a later product than this VTEC line."""
        event = self.event(segment, line)
        return [a for a in areas if self._is_late(event, meant, a) or self._is_stale_resend(segment, line, a)]

    def _is_late(self, event: TrackedEvent, vtec: Vtec, area: str) -> bool:
        known = event.areas.get(area)
        if not known or known.issued != self.issued:
            return bool(known and known.issued > self.issued)
        # Within one minute, only the actions tell the order.
        if vtec.action is Action.NEW:
            return known.action is not Action.NEW
        revives = vtec.action.starts or vtec.action is Action.COR or self._product.is_correction
        return known.action.ends and not vtec.action.ends and not revives

    def _is_stale_resend(self, segment: Segment, vtec: Vtec, area: str) -> bool:
        """Whether the area has had this very line, and a later product on another event of the segment."""
        known = self.event(segment, vtec).areas.get(area)
        if not known or self._product.is_correction:
            return False
        has_had = (known.issued, known.action, known.end) == (self.issued, vtec.action, vtec.end)
        return has_had and any(self._is_late(self.event(segment, line), line, area) for line in segment.vtec)

    def record(self, event: TrackedEvent, areas: Iterable[str], state: AreaState) -> None:
        changed = self._changed(event)
        for area in areas:
            # An area that one segment clears and another keeps is still partly under the event.
            if area not in changed or not state.action.ends:
                changed[area] = state.following(event.areas.get(area))

    def record_late_issuance(self, event: TrackedEvent, vtec: Vtec, late: list[str]) -> tuple[str, ...]:
        """Return the late areas whose follow-ups came without this issuance, and record that it has come."""
        now, known = self._run.now, event.areas
        awaited = tuple(area for area in late if vtec.action.starts and known[area].awaits(self.issued, now))
        for area in awaited:
            self._changed(event).setdefault(area, replace(known[area], missed_after=None))
        return awaited

    def record_unserved(self, segment: Segment, areas: Iterable[str]) -> None:
        """Track a segment's events in areas that no transmitter serves, so that the console can show them."""
        for vtec in segment.vtec:
            event = self.event(segment, vtec)
            state = area_state(vtec, self.issued, segment.purge or self.issued, segment.passage)
            for area in areas:
                if vtec.action is not Action.ROU and not self._is_late(event, vtec, area):
                    # A transmitter that is out of service must still know, on its return, what it has told.
                    known = event.areas.get(area)
                    self._changed(event)[area] = state.following(known) if known else state

    def commit(self) -> None:
        for event, changed in self._changes.values():
            self._run.track(event, changed)

    def _changed(self, event: TrackedEvent) -> dict[str, AreaState]:
        return self._changes.setdefault(event.subject, (event, {}))[1]


def record_announcements(run: PlanningRun) -> None:
    """Record what each transmitter has told and toned, so that none tones it again after its message."""
    told: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))  # by subject, then area
    toned: set[Key] = set()
    for bulletin in run.released:
        if bulletin.crs.toned:
            run.count_as_toned(bulletin)
        if not bulletin.is_shared_file:
            toned |= bulletin.toned_keys
            for subject, area in bulletin.holding(run.now) - (bulletin.owed.keys if bulletin.owed else set()):
                told[subject][area].add(bulletin.transmitter)
    for event in (run.events[subject] for subject in told if subject in run.events):
        labels = told[event.subject]
        areas = {
            area: replace(
                state,
                told=state.told | labels[area],
                unannounced=state.unannounced - labels[area],
                missed_after=None if (event.subject, area) in toned else state.missed_after,
            )
            for area, state in event.areas.items()
        }
        if areas != event.areas:
            run.track(event, areas)


def _report_unserved(segment: Segment, unserved: list[str], fire: bool, run: PlanningRun) -> None:
    new = (vtec for vtec in segment.vtec if vtec.action.starts and not (vtec.end and vtec.end <= run.now))
    warnings = [vtec.event for vtec in new if hazard(vtec.hazard).is_warning]
    if not warnings:
        return
    areas = " ".join(unserved)
    run.note(f"no transmitter of this office serves {areas}", segment=segment.number)
    if unknown := [area for area in unserved if not run.config.areas.area(area, fire=fire)]:
        run.alarm(Cause.UNCOVERED, f"{warnings[0]} names areas that are not known: {' '.join(unknown)}.")
    elif len(unserved) == len(segment.areas):
        run.alarm(Cause.UNCOVERED, f"No transmitter of this office serves {warnings[0]} ({areas}).")
