"""Stage 2: chooses what in a product is new to one transmitter, and tells the tracker."""

from collections.abc import Set
from dataclasses import replace
from functools import cached_property

from formatter.config import ProductOptions, TransmitterConfig
from formatter.crs import Language
from formatter.defaults import unknown_hazard
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Key, subject_for, subject_of
from formatter.planning.events import AreaState, TrackedEvent, area_state, national_center
from formatter.planning.planning_run import LastWord, Purpose
from formatter.planning.text_products import TextProduct
from formatter.planning.topics import News, Topic
from formatter.planning.trace import NOT_SERVED, Cause
from formatter.planning.track_events import Tracker
from formatter.products import Action, Segment, Vtec
from formatter.times import write_time


def choose_news(handler: TextProduct, transmitter: TransmitterConfig, tracker: Tracker) -> News:
    """Return a product's news for a transmitter. A segment that fails does not stop the others."""
    chooser = _Chooser(handler, transmitter, tracker)
    for segment in handler.product.segments or (None,):
        try:
            chooser.read(segment)
        except Exception as error:
            handler.run.fail(error, transmitter.label, segment.number if segment else None)
    return chooser.news


class _Chooser:
    """Reads a product's segments one after another, and gathers one transmitter's `news`."""

    def __init__(self, handler: TextProduct, transmitter: TransmitterConfig, tracker: Tracker) -> None:
        self.handler, self.transmitter, self.tracker = handler, transmitter, tracker
        self.product, self.run = handler.product, handler.run
        self.served = self.run.coverage(transmitter)
        self.plain_options = handler.options(transmitter)
        self.started: set[Key] = set()  # by this product's earlier segments
        self.news = News(transmitter)

    @cached_property
    def last_word(self) -> LastWord:
        return self.run.last_word(self.transmitter.label)

    def read(self, segment: Segment | None) -> None:
        self.segment, self.number = segment, segment.number if segment else None
        self.alert = self.run.alert(self.handler.alerts[self.number])
        if self.alert.corrected_by and not self._plays_on():
            self._skip("a later product has taken its place")
            return
        ignores_vtec = self.product.is_notice or (self.plain_options and self.plain_options.ignore_vtec)
        if segment and segment.vtec and not ignores_vtec:
            found = [self._event_topic(segment, vtec) for vtec in segment.vtec]
        else:
            found = [self._plain_topic()]
        if topics := [topic for topic in found if topic]:
            self.news.segments.append(topics)

    def _plays_on(self) -> bool:
        """Return whether a corrected alert is replayed, as it stays on the air while its correction waits."""
        is_before_it = self.run.purpose is Purpose.REPLAY and self.alert.corrected_by not in self.run.products
        has_vtec = self.segment and self.segment.vtec
        return is_before_it and self.alert.plays_on(self.transmitter.label) and not has_vtec

    def _plain_topic(self) -> Topic | None:
        handler, options = self.handler, self.plain_options
        if not options:
            self._skip(f"{self.product.category or 'This product'} has no product config")
            self._report_unaired_alert("with no product config")
            return None
        if not (areas := self._areas(self.segment, options)):
            return None
        if not self._is_enabled(options):
            self._report_unaired_alert("that is turned off")
            return None
        if not (areas := handler.areas_in_need(self._topic(options, areas), self.last_word)):
            return None
        subject = self._plain_subject(options)
        earlier = {area: word[1] for area in areas if (word := self.last_word.get((subject, area)))}
        late = [area for area, old in earlier.items() if handler.is_newer(old, subject)]
        if not (areas := self._in_time(areas, late, options)):
            return None
        action, quiet = handler.action_and_quiet_areas(areas, earlier, self.last_word)
        return self._quiet_in(quiet, self._topic(options, areas, subject, action))

    def _report_unaired_alert(self, cause: str) -> None:
        segment, product = self.segment, self.product
        is_ours = not segment or any(self.served.serves(a, fire=self.tracker.fire) for a in segment.areas)
        if is_ours and self.handler.is_alert and not product.is_notice:
            text = f"{product.category} is an alert {cause}, so it did not air."
            self.run.alarm(Cause.UNCONFIGURED_ALERT, text)

    def _plain_subject(self, options: ProductOptions) -> str:
        if not (key := self.handler.own_key(options)):
            return subject_of(self.product)
        # It is remembered, so that a correction and the product sent again claim the same.
        if not self.alert.subject:
            self.alert = replace(self.alert, subject=subject_of(self.product, key))
            self.run.track_alert(self.alert, until=self.segment.purge if self.segment else None)
        return self.alert.subject

    def _event_topic(self, coded: Segment, line: Vtec) -> Topic | None:
        tracker, configured = self.tracker, self.run.config.options(line.hazard, self.transmitter)
        options = configured or unknown_hazard(line.hazard)
        segment, vtec = tracker.as_meant(coded, line)
        if not (areas := self._areas(segment, options)):
            return None
        if not configured:
            self.run.alarm(Cause.UNKNOWN_HAZARD, f"{vtec.event} is a hazard with no product config.")
        if self.product.is_test:
            topic = self._topic(options, areas, subject_for(vtec.event, is_test=True), vtec.action, vtec)
            return topic if self._is_enabled(options) else None

        event = tracker.event(coded, line)
        late = tracker.late_areas(coded, line, vtec, areas)
        if options.enabled and (awaited := tracker.record_late_issuance(event, vtec, late)):
            self.news.late_issuances.append(self._topic(options, awaited, event.subject, vtec.action, vtec))
        if not (areas := self._in_time(areas, late, options)):
            return None
        repeated = {area for area in areas if self._repeats(event, vtec, area)}
        if self.handler.yields_to_text or self.product.spanish or national_center(vtec):
            areas = tuple(area for area in areas if self._adds(event, vtec, area, area in repeated))
        if not areas:
            self._skip(f"{vtec.event} adds nothing to what has been said")
            return None
        topic = self._topic(options, areas, event.subject, vtec.action, vtec)
        topic = self._quiet_in(repeated | self._missed_issuance(event, vtec, topic), topic)
        if late and vtec.hazard not in CONVECTIVE_WATCHES:
            topic = replace(topic, is_partial=True)
        if vtec.action.starts:
            self.started |= topic.keys_in(areas)
        tracker.record(event, areas, area_state(vtec, tracker.issued, topic.expires, segment.passage))
        self.news.changes_events = True
        return topic if self._is_enabled(options) else None

    def _repeats(self, event: TrackedEvent, vtec: Vtec, area: str) -> bool:
        """Return whether this transmitter has already brought the area the same news."""
        key, now = (event.subject, area), self.run.now
        if vtec.action.starts and key in self.started:
            return True
        known, word = event.areas.get(area), self.last_word.get(key)
        if not known:
            return False
        claim, is_correction = word and word[0], self.product.is_correction
        if vtec.action.starts:
            is_told = claim.holds(now) if claim else self.transmitter.label in known.told
            is_same = bool(is_correction or national_center(vtec)) or known.is_same(vtec.action, vtec.end)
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

    def _adds(self, event: TrackedEvent, vtec: Vtec, area: str, repeated: bool) -> bool:
        """Return whether one of an event's several sources adds to what the others told an area."""
        known, word = event.areas.get(area), self.last_word.get((event.subject, area))
        if self.handler.yields_to_text and known and known.issued >= self.tracker.issued:
            return False
        if self.product.spanish and word and word[1].crs.language is not Language.SPANISH:
            return False
        if vtec.office == national_center(vtec):
            return _is_news_from_center(vtec, known, repeated)
        is_same_watch = vtec.hazard in CONVECTIVE_WATCHES and repeated and known and known.end == vtec.end
        return not is_same_watch or self.product.is_correction

    def _missed_issuance(self, event: TrackedEvent, vtec: Vtec, topic: Topic) -> set[str]:
        """Return the areas of a follow-up that never had the issuance, and raise an alarm for them."""
        if vtec.action.starts or vtec.action is Action.ROU:
            return set()
        missed, options = {area for area in topic.areas if area not in event.areas}, topic.options
        if missed and options.enabled:
            text = f"{options.name} {vtec.event} was followed up ({vtec.action})"
            self.run.alarm(Cause.UNSEEN_ISSUANCE, f"{text}, but its issuance never came.", event.subject)
        return missed

    def _topic(
        self,
        options: ProductOptions,
        areas: tuple[str, ...],
        subject: str = "",
        action: Action = Action.NEW,
        vtec: Vtec | None = None,
    ) -> Topic:
        source = self.product, self.segment, self.transmitter, self.tracker.fire, self.alert.key
        return Topic(*source, options, areas, action, subject, vtec)

    def _quiet_in(self, quiet: Set[str], topic: Topic) -> Topic:
        """Mark the areas that get no tones for a topic, and those that an emergency does not tone again."""
        words = (self.last_word.get((topic.subject, area)) for area in topic.areas)
        raised = {word[0].area for word in words if word and word[0].raised}
        # A warning that is issued afresh has tones of its own.
        if topic.action.starts and topic.vtec:
            raised = {area for area in quiet if area in raised or (topic.subject, area) not in self.last_word}
        if self.handler.tone_again or not (quiet or raised):
            return topic
        return replace(topic, quiet=frozenset(quiet), raised=frozenset(raised))

    def _areas(self, segment: Segment | None, options: ProductOptions) -> tuple[str, ...]:
        if not segment:
            if not options.takes_uncoded:
                self._skip("it has no UGC, and the transmitter is not set to take it")
            return (WHOLE_TRANSMITTER,) if options.takes_uncoded else ()
        areas = self.served.areas_of(segment, options, fire=self.tracker.fire)
        if not areas:
            self._skip(NOT_SERVED)
        elif options.is_forecast:
            areas = tuple(a for a in areas if self.served.reads_forecast_for(a, fire=self.tracker.fire))
            if not areas:
                self._skip("it is for none of the forecast zones")
        return areas

    def _in_time(self, areas: tuple[str, ...], late: list[str], options: ProductOptions) -> tuple[str, ...]:
        if not late:
            return areas
        issued, skipped = write_time(self.product.issued), set(late)
        self._skip(f"{options.name} of {issued} is late: {' '.join(late)} had a later product")
        return tuple(area for area in areas if area not in skipped)

    def _is_enabled(self, options: ProductOptions) -> bool:
        if not options.enabled:
            self._skip(f"{options.name} is turned off")
        return options.enabled

    def _skip(self, reason: str) -> None:
        self.run.skip(reason, self.transmitter.label, self.number)


def _is_news_from_center(vtec: Vtec, known: AreaState | None, repeated: bool) -> bool:
    """Return whether a national center's update is news. It trails the local office's, and undoes none."""
    if not known:
        return not vtec.action.ends
    extends = bool(vtec.end and known.end and vtec.end > known.end)
    return not known.action.ends and (vtec.action.ends or extends or (vtec.action.starts and not repeated))
