"""Stage 3: words one transmitter's news as drafts of messages. `tones` chooses how each opens."""

import logging
import re
from collections import defaultdict
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import chain

from formatter.config import TransmitterConfig
from formatter.crs import CallToAction, CrsMessage, Language, Tone
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.planning.alerts import words_of
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin
from formatter.planning.coverage import everywhere, together
from formatter.planning.deferred_tones import with_later_tones
from formatter.planning.derived_messages import with_notice
from formatter.planning.shared_files import sharing
from formatter.planning.text_products import TextProduct
from formatter.planning.tones import Signal, after_blackout, nnn_for, signal_for, toning_each_county_once
from formatter.planning.topics import News, Topic
from formatter.planning.trace import Cause
from formatter.products import Action
from formatter.times import write_time
from formatter.wording import Audience, Script, WordingRequest, ZoneStatement, compose
from formatter.wording.tags import threat_of

logger = logging.getLogger(__name__)

_MARKUP = re.compile(r"\.\.\.|\*")
_ZONE_BY_ZONE = "TCV"  # it has a segment of some minutes for every zone, and a county may have six zones


def word_messages(news: News, handler: TextProduct) -> list[Bulletin]:
    """Draft one transmitter's messages. A segment that fails does not stop the others."""
    alike: dict[object, list[list[Topic]]] = defaultdict(list)
    for topics in news.segments:
        try:
            alike[_sameness(topics)].append(topics)
        except Exception as error:
            handler.run.fail(error, *topics[0].place)
    drafts = []
    for group in alike.values():
        try:
            if draft := _Drafter(group, handler).draft():
                drafts.append(draft)
        except Exception as error:
            handler.run.fail(error, *group[0][0].place)
    return toning_each_county_once(drafts, handler.run)


def _sameness(topics: list[Topic]) -> object:
    """Return a key that is equal for segments that would say the same, which are read and toned once."""
    topic, segment, passage = topics[0], topics[0].segment, topics[0].passage
    if not segment:
        return None
    # A watch is worded from its VTEC alone, and comes cut up by state, and into land and water.
    if all(each.vtec and each.vtec.hazard in CONVECTIVE_WATCHES for each in topics):
        return *(each.vtec for each in topics), segment.purge
    if topic.vtec and topic.product.category == _ZONE_BY_ZONE:
        events = ((each.vtec, each.raising_phrase) for each in topics)
        return *events, segment.purge, passage.headlines, passage.calls_to_action, passage.supplement
    return segment.number if topic.vtec else (words_of(passage), topic.subject, topic.action, topic.expires)


class _Drafter:
    """Drafts one transmitter's message for a segment, and for those that are read with it."""

    def __init__(self, group: list[list[Topic]], handler: TextProduct) -> None:
        self.handler, self.product, self.run = handler, handler.product, handler.run
        self.firsts = [topics[0] for topics in group]  # one for each segment
        self.topics = [first.merged(*others) for first, *others in zip(*group, strict=True)]
        self.areas = tuple(dict.fromkeys(area for topic in self.topics for area in topic.areas))
        signals = [(topic, signal_for(topic, self.run, may_tone=handler.may_tone)) for topic in self.topics]
        self.lead, signal = min(signals, key=lambda pair: (-pair[1].tone.strength, pair[0].rank))
        self.signal = Signal(signal.tone, any(each.interrupt for _, each in signals), signal.areas)

    def draft(self) -> Bulletin | None:
        lead, run = self.lead, self.run
        (label, number), alert, expires = lead.place, run.alert(lead.alert), lead.expires
        if (edit := alert.decision_on(label).edit) and edit.crs.expires and "expires" in edit.fields:
            expires = edit.crs.expires
        if expires <= run.now:
            run.skip(f"it expired at {write_time(expires)}", label, number)
            run.alarm(Cause.EXPIRED, f"{lead.options.name} had already expired, at {write_time(expires)}.")
            return None
        script = self._script(lead.transmitter, self.areas)
        for note in script.notes:
            run.note(note, label, number)
        if not script.text:
            run.skip("; ".join(script.notes) or "it has nothing that can be spoken", label, number)
            return None
        signal, later = after_blackout(lead, self.signal, self.areas[0], run)
        needs_approval = self._needs_approval()
        bulletin = Bulletin(
            transmitter=label,
            title=lead.options.name,
            crs=self._message(signal, script, expires),
            issued=run.issued(self.product),
            claims=tuple(claim for topic in self.topics for claim in topic.claims),
            needs_approval=needs_approval,
            release_at=lead.release_time(run.now) if needs_approval else None,
            threat=threat_of(lead.passage, lead.vtec.hazard) if lead.vtec and not lead.action.ends else "",
            wants_mrd=bool(lead.vtec) or lead.options.use_mrd,
            etn=lead.vtec.etn if lead.vtec else None,
            segment=number,
            fire=lead.fire,
            upgrades=self._upgrades(),
            sounds_for=lead.keys_in(signal.areas),
            shared_text=self._shared_text(script),
            alert=lead.alert,
            alert_text=self._alert_text() if needs_approval or alert.decisions else "",
        )
        if all(topic.is_partial for topic in self.topics):
            bulletin = with_notice(bulletin, run)
        return with_later_tones(bulletin, later) if later else bulletin

    def _message(self, signal: Signal, script: Script, expires: datetime) -> CrsMessage:
        lead, run, options, toned = self.lead, self.run, self.lead.options, set(signal.areas)
        node, served = run.config.node or self.product.office[1:], run.coverage(lead.transmitter)
        # SAME addresses every area of the header, so a toned message lists only those that it wakes.
        areas = tuple(area for area in self.areas if area in toned) or self.areas
        is_whole = areas == (WHOLE_TRANSMITTER,)
        areas = served.own_areas() if is_whole else served.header_areas(areas, fire=lead.fire)
        has_call = script.timed_call and not lead.action.ends
        return CrsMessage(
            pil=f"{node}{nnn_for(lead, signal)}{lead.transmitter.pil_ending(options, self.handler.state)}",
            created=run.minute,
            effective=run.minute,
            expires=expires,
            text=script.text,
            language=script.language,
            tone=signal.tone if areas else Tone.NONE,
            interrupt=signal.interrupt,
            areas=areas,
            periodicity=timedelta(minutes=options.periodicity_minutes) or None,
            storage=options.storage,
            save=options.save,
            confirm=options.confirm,
            call_to_action=CallToAction(options.timed_call_minutes, script.timed_call) if has_call else None,
        )

    def _needs_approval(self) -> bool:
        if not all(topic.may_go_unattended for topic in self.topics):
            return True
        if self.signal.tone is not Tone.NONE:
            return not self.lead.options.automatic
        # An event that may go out by itself is not held up by the others of its segment.
        in_force = [topic for topic in self.topics if not topic.action.ends] or self.topics
        return not any(topic.options.automatic for topic in in_force)

    def _upgrades(self) -> frozenset[str]:
        if all(topic.action.ends for topic in self.topics):
            return frozenset()
        downgraded = any(topic.action.starts for topic in self.topics)
        giving_way = (Action.UPG, Action.CAN) if downgraded else (Action.UPG,)
        return frozenset(topic.subject for topic in self.topics if topic.action in giving_way)

    def _script(self, transmitter: TransmitterConfig, areas: tuple[str, ...]) -> Script:
        lead, run = self.lead, self.run
        ordered = [lead, *sorted((topic for topic in self.topics if topic is not lead), key=lambda t: t.rank)]
        vtec = tuple(topic.vtec for topic in ordered if topic.vtec)
        # Two segments of one outlook would otherwise sound like two outlooks that disagree.
        hearer = lead.transmitter if transmitter.covers_everything else transmitter
        has_others = not lead.vtec and self._has_other_segments(hearer)
        request = WordingRequest(
            product=self.product,
            segment=lead.segment,
            vtec=vtec,
            areas=areas if lead.segment else (),
            options=replace(lead.options, area_list=True) if has_others else lead.options,
            audience=Audience(run.config, transmitter, run.now),
            statements=self._statements(),
            observations=self.handler.observations(lead),
            is_dangerous_watch=any(map(run.is_dangerous_watch, vtec)),
        )
        try:
            return compose(request)
        except Exception:
            # Rough words are better than no warning.
            logger.exception("could not word %s", self.product.awips_id)
            name, passage = lead.options.name, lead.passage
            run.alarm(Cause.SEGMENT_FAILED, f"{name} could not be worded, and is read as it came.")
            bodies = [each.text for each in request.statements] or [passage.body]
            words = ". ".join((name, *passage.headlines, *bodies, passage.calls_to_action))
            language = Language.SPANISH if self.product.spanish else Language.ENGLISH
            return Script(" ".join(_MARKUP.sub(", ", words).split()), language)

    def _has_other_segments(self, transmitter: TransmitterConfig) -> bool:
        """Return whether the transmitter also has a segment of this product that says something else."""
        lead, served = self.lead, self.run.coverage(transmitter)
        others = (each for each in self.product.segments if self.handler.alerts[each.number] != lead.alert)
        return any(served.areas_of(each, lead.options, fire=lead.fire) for each in others)

    def _shared_text(self, script: Script) -> str:
        """Return the words of the one file for all transmitters with this PIL, if there are several."""
        lead, config = self.lead, self.run.config
        key = lead.vtec.hazard if lead.vtec else config.product_key(self.product.awips_id)
        if not (sharers := sharing(config, key, lead.transmitter, self.handler.state)):
            return ""
        return (self._text_for(together(sharers)) if sharers[1:] else "") or script.text

    def _alert_text(self) -> str:
        """Return the words for all of the alert's areas, which a forecaster edits for every copy at once."""
        if not self.lead.segment or self.lead.transmitter.covers_everything:
            return ""
        return self._text_for(everywhere(self.lead.transmitter.language))

    def _text_for(self, audience: TransmitterConfig) -> str:
        lead, served, alerts = self.lead, self.run.coverage(audience), {each.alert for each in self.firsts}
        segments = (each for each in self.product.segments if self.handler.alerts[each.number] in alerts)
        areas = (served.areas_of(each, lead.options, fire=lead.fire) for each in segments)
        return self._script(audience, tuple(dict.fromkeys(chain(*areas)))).text

    def _statements(self) -> tuple[ZoneStatement, ...]:
        if self.product.category != _ZONE_BY_ZONE or len(self.firsts) == 1:
            return ()
        return tuple(ZoneStatement(each.areas, each.passage.body) for each in self.firsts)
