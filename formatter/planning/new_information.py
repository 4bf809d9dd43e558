"""Finds what a product holds that is news to one transmitter."""

from collections.abc import Mapping
from dataclasses import replace

from formatter.config import ProductOptions, TransmitterConfig
from formatter.crs import Language
from formatter.defaults import unknown_hazard
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.planning.alerts import TrackedAlert
from formatter.planning.apply_vtec import Tracker
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Claim, Key, subject_for
from formatter.planning.cap_alerts import areas_with_twin, as_relayed
from formatter.planning.coverage import coverage
from formatter.planning.events import AreaState, TrackedEvent, area_state, national_center
from formatter.planning.local_reports import CLIMATE, ROUNDUP, reason_to_pass_over, subject_of
from formatter.planning.planning_run import PlanningRun, Purpose
from formatter.planning.segment_events import Topic
from formatter.planning.trace import NOT_SERVED, Cause
from formatter.products import Action, Product, Segment, Vtec
from formatter.products.ugc import is_statewide
from formatter.same_events import CIVIL_EVENTS
from formatter.times import write_time


class NewsFinder:
    """Turns segments into topics, and hands each change of an event to the tracker."""

    def __init__(
        self,
        product: Product,
        transmitter: TransmitterConfig,
        tracker: Tracker,
        alerts: Mapping[int | None, str],
        run: PlanningRun,
        *,
        tone_again: bool = False,
    ) -> None:
        self.product = product
        self._alerts, self._tone_again = alerts, tone_again
        self.transmitter = transmitter
        self._tracker = tracker
        self._run = run
        self._served = coverage(transmitter, run.config.areas)
        self._options = run.config.options(run.config.product_key(product.awips_id), transmitter)
        if self._options and product.cap:
            self._options = as_relayed(self._options, product.cap, transmitter, run.config)
        self.fire = tracker.fire
        self._started: set[Key] = set()
        self._last_word: dict[Key, tuple[Claim, Bulletin]] | None = None
        self.has_tracked = False
        self.late_issuances: list[Topic] = []  # for areas that have had only a follow-up

    def topics(self, segment: Segment | None) -> list[Topic]:
        alert = self._alert(segment)
        if alert.corrected_by and not self._may_play_on(alert, segment):
            self._skip("a later product has taken its place", segment)
            return []
        ignores_vtec = self.product.is_notice or (self._options and self._options.ignore_vtec)
        if not segment or not segment.vtec or ignores_vtec:
            found = [self._plain_topic(segment)]
        else:
            found = [self._event_topic(segment, vtec) for vtec in segment.vtec]
        topics = [replace(topic, alert=alert.key) for topic in found if topic]
        if self._tone_again:
            return [replace(topic, quiet=frozenset(), raised=frozenset()) for topic in topics]
        return topics

    def serves_any(self) -> bool:
        """Whether the transmitter serves any of the product's areas."""
        areas = (area for segment in self.product.segments for area in segment.areas)
        return any(is_statewide(area) or self._served.serves(area, fire=self.fire) for area in areas)

    @property
    def _told(self) -> dict[Key, tuple[Claim, Bulletin]]:
        if self._last_word is None:
            self._last_word = self._run.last_word(self.transmitter.label)
        return self._last_word

    def _alert(self, segment: Segment | None) -> TrackedAlert:
        return self._run.alert(self._alerts[segment.number if segment else None])

    def _may_play_on(self, original: TrackedAlert, segment: Segment | None) -> bool:
        """Whether a corrected alert is replayed, since it stays on the air while its correction waits."""
        is_before_it = self._run.purpose is Purpose.REPLAY and original.corrected_by not in self._run.products
        return is_before_it and original.plays_on(self.transmitter.label) and not (segment and segment.vtec)

    def _plain_topic(self, segment: Segment | None) -> Topic | None:
        product, options, issued = self.product, self._options, self._tracker.issued
        if not options:
            self._skip(f"{product.category or 'This product'} has no product config", segment)
            self._report_unaired_alert(segment, "with no product config")
            return None
        areas = self._areas(segment, options)
        if not areas:
            return None
        if not self._enabled(options, segment):
            self._report_unaired_alert(segment, "that is turned off")
            return None
        if not (areas := self._unheard_of(areas, options, segment)):
            return None
        subject = self._plain_subject(options, segment)
        told = {area: word[1] for area in areas if (word := self._told.get((subject, area)))}
        # A message that has another subject first is this alert's update, whatever its time.
        late = [
            area
            for area, old in told.items()
            if old.issued > issued or (product.cap and old.claims[0].subject != subject)
        ]
        if not (areas := self._in_time(areas, late, options, segment)):
            return None
        if product.cap:
            updated = {
                claim.area
                for claim, old in self._told.values()
                if claim.cap_key in product.cap.references and old.stands_alone_as(product)
            }
            return self._topic(subject, options, Action.NEW, areas, updated | told.keys())
        if not product.is_correction:
            repeated = {area for area, old in told.items() if old.issued == issued}
            return self._topic(subject, options, Action.NEW, areas, repeated)
        if all(area in told for area in areas) and not self._tone_again:
            return self._topic(subject, options, Action.COR, areas, set())
        return self._topic(subject, options, Action.NEW, areas, set(told))

    def _unheard_of(
        self, areas: tuple[str, ...], options: ProductOptions, segment: Segment | None
    ) -> tuple[str, ...]:
        """Leave out the areas that have a better report, or the same alert from another source."""
        product = self.product
        if product.category in (ROUNDUP, CLIMATE):
            told, config = self._told.values(), self._run.config
            if reason := reason_to_pass_over(product, self.transmitter, options, told, config):
                self._skip(reason, segment)
                return ()
        elif segment and (product.cap or product.category in CIVIL_EVENTS):
            twinned = areas_with_twin(product, segment.passage, self._told.values()).intersection(areas)
            form = "a text product" if product.cap else "a CAP alert"
            if twinned:
                self._skip(f"{' '.join(sorted(twinned))} already had it as {form}", segment)
            return tuple(area for area in areas if area not in twinned)
        return areas

    def _report_unaired_alert(self, segment: Segment | None, cause: str) -> None:
        product = self.product
        is_alert = (
            product.cap
            or product.category in CIVIL_EVENTS
            or "EAS ACTIVATION REQUESTED" in product.text.upper()
        )
        is_ours = not segment or any(self._served.serves(area, fire=self.fire) for area in segment.areas)
        if is_alert and is_ours and not product.is_notice:
            text = f"{product.category} is an alert {cause}, so it did not air."
            self._run.alarm(Cause.UNCONFIGURED_ALERT, text)

    def _plain_subject(self, options: ProductOptions, segment: Segment | None) -> str:
        product, name, alert = self.product, subject_of(self.product), self._alert(segment)
        if not (options.stands_alone or product.cap):
            return subject_for(name, is_test=product.is_test)
        # It is remembered, so that a correction and the product sent again claim the same.
        if not alert.subject:
            key = product.cap.key if product.cap else product.fingerprint[:12]
            alert = replace(alert, subject=subject_for(name, is_test=product.is_test, key=key))
            self._run.track_alert(alert, until=segment.purge if segment else None)
        return alert.subject

    def _event_topic(self, coded: Segment, line: Vtec) -> Topic | None:
        configured = self._run.config.options(line.hazard, self.transmitter)
        options = configured or unknown_hazard(line.hazard)
        segment, vtec = self._tracker.as_meant(coded, line)
        if not (areas := self._areas(segment, options)):
            return None
        if not configured:
            self._run.alarm(Cause.UNKNOWN_HAZARD, f"{vtec.event} is a hazard with no product config.")
        if self.product.is_test:
            topic = Topic(
                subject_for(vtec.event, is_test=True), options, vtec.action, areas, vtec, is_test=True
            )
            return topic if self._enabled(options, segment) else None

        event = self._tracker.event(coded, line)
        late = [
            area
            for area in areas
            if self._tracker.is_late(event, vtec, area) or self._tracker.is_stale_resend(coded, line, area)
        ]
        self._note_late_issuance(event, vtec, late, options, self._alert(coded).key)
        if not (areas := self._in_time(areas, late, options, segment)):
            return None
        repeated = {area for area in areas if self._repeats(event, vtec, area)}
        if self.product.cap:  # its text product says it better
            areas = tuple(
                a for a in areas if a not in event.areas or event.areas[a].issued < self._tracker.issued
            )
        if self.product.spanish or national_center(vtec):
            areas = tuple(area for area in areas if self._is_wanted(event, vtec, area, area in repeated))
        if not areas:
            self._skip(f"{vtec.event} adds nothing to what has been said", segment)
            return None
        quiet = repeated | self._missed_issuance(event, vtec, areas, options)
        topic = self._topic(event.subject, options, vtec.action, areas, quiet, vtec)
        if late and vtec.hazard not in CONVECTIVE_WATCHES:
            topic = replace(topic, is_partial=True)
        if vtec.action.starts:
            self._started.update((event.subject, area) for area in areas)
        state = area_state(vtec, self._tracker.issued, topic.expiry(self.product, segment), segment.passage)
        self._tracker.record(event, areas, state)
        self.has_tracked = True
        return topic if self._enabled(options, segment) else None

    def _note_late_issuance(
        self, event: TrackedEvent, vtec: Vtec, late: list[str], options: ProductOptions, alert: str
    ) -> None:
        known, issued, now = event.areas, self._tracker.issued, self._run.now
        awaited = tuple(area for area in late if vtec.action.starts and known[area].awaits(issued, now))
        if awaited and options.enabled:
            self._tracker.record_issuance(event, awaited)
            self.late_issuances.append(Topic(event.subject, options, vtec.action, awaited, vtec, alert=alert))

    def _repeats(self, event: TrackedEvent, vtec: Vtec, area: str) -> bool:
        """Whether this transmitter has already brought the area the same news."""
        key, now = (event.subject, area), self._run.now
        if vtec.action.starts and key in self._started:
            return True
        known, word = event.areas.get(area), self._told.get(key)
        if not known:
            return False
        claim, is_correction = word and word[0], self.product.is_correction
        if vtec.action.starts:
            is_told = claim.holds(now) if claim else self.transmitter.label in known.told
            # Another end on a second NEW means another warning, under an ETN used twice.
            is_another = vtec.action is Action.NEW and known.end != vtec.end
            is_same = not is_another or is_correction or bool(national_center(vtec))
            return is_told and is_same and known.in_force(now) and known.missed_after is None
        if not claim:
            return False
        if vtec.action.ends:
            return known.action.ends and claim.ended
        if not (known.in_force(now) and claim.holds(now)):
            return False
        if vtec.action is Action.EXT:
            return claim.until == vtec.end
        return is_correction and vtec.action is not Action.COR

    def _is_wanted(self, event: TrackedEvent, vtec: Vtec, area: str, repeated: bool) -> bool:
        """Whether an event's source adds an area.

        Of several sources, a later one adds only what the first left out.
        """
        known, word = event.areas.get(area), self._told.get((event.subject, area))
        if self.product.spanish and word and word[1].crs.language is not Language.SPANISH:
            return False
        if vtec.office == national_center(vtec):
            return _is_news_from_center(vtec, known, repeated)
        is_same_watch = vtec.hazard in CONVECTIVE_WATCHES and repeated and known and known.end == vtec.end
        return not is_same_watch or self.product.is_correction

    def _missed_issuance(
        self, event: TrackedEvent, vtec: Vtec, areas: tuple[str, ...], options: ProductOptions
    ) -> set[str]:
        if vtec.action.starts or vtec.action is Action.ROU:
            return set()
        missed = {area for area in areas if area not in event.areas}
        if missed and options.enabled:
            self._run.alarm(
                Cause.UNSEEN_ISSUANCE,
                f"{options.name} {vtec.event} was followed up ({vtec.action}), but its issuance never came.",
                event.subject,
            )
        return missed

    def _topic(
        self,
        subject: str,
        options: ProductOptions,
        action: Action,
        areas: tuple[str, ...],
        quiet: set[str],
        vtec: Vtec | None = None,
    ) -> Topic:
        words = (self._told.get((subject, area)) for area in areas)
        raised = {word[0].area for word in words if word and word[0].raised}
        # A warning issued afresh owes its own tones.
        if action.starts and vtec:
            raised = {area for area in quiet if area in raised or (subject, area) not in self._told}
        is_test = self.product.is_test
        return Topic(
            subject, options, action, areas, vtec, frozenset(quiet), frozenset(raised), is_test=is_test
        )

    def _areas(self, segment: Segment | None, options: ProductOptions) -> tuple[str, ...]:
        if not segment:
            if not options.takes_uncoded:
                self._skip("it has no UGC, and the transmitter is not set to take it", segment)
            return (WHOLE_TRANSMITTER,) if options.takes_uncoded else ()
        areas = self._served.areas_of(segment, options, fire=self.fire)
        if not areas:
            self._skip(NOT_SERVED, segment)
        elif options.is_forecast:
            areas = tuple(area for area in areas if self._served.reads_forecast_for(area, fire=self.fire))
            if not areas:
                self._skip("it is for none of the forecast zones", segment)
        return areas

    def _in_time(
        self, areas: tuple[str, ...], late: list[str], options: ProductOptions, segment: Segment | None
    ) -> tuple[str, ...]:
        if not late:
            return areas
        issued = write_time(self.product.issued)
        self._skip(f"{options.name} of {issued} is late: {' '.join(late)} had newer word", segment)
        overtaken = set(late)
        return tuple(area for area in areas if area not in overtaken)

    def _enabled(self, options: ProductOptions, segment: Segment | None) -> bool:
        if not options.enabled:
            self._skip(f"{options.name} is turned off", segment)
        return options.enabled

    def _skip(self, reason: str, segment: Segment | None) -> None:
        self._run.skip(reason, self.transmitter.label, segment.number if segment else None)


def _is_news_from_center(vtec: Vtec, known: AreaState | None, repeated: bool) -> bool:
    """Whether a national center's update is news.

    Its updates trail the local office's, and must not undo them.
    """
    if not known:
        return not vtec.action.ends
    extends = bool(vtec.end and known.end and vtec.end > known.end)
    return not known.action.ends and (vtec.action.ends or extends or (vtec.action.starts and not repeated))
