"""What an airing consists of: its SAME headers, its tone and its sentences (NWSI 10-1712, A.1 and A.2.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, tzinfo
from itertools import accumulate

from broadcast.air import toned_words
from broadcast.air.announcements import PRACTICE_NOTICE, identification, time_of_day
from broadcast.air.cycle import Announcement, Cue
from broadcast.air.cycle_message import CycleMessage, ToneAlert
from broadcast.air.same.header import (
    DEFAULT_PURGE_LIMIT,
    DEMO_EVENT,
    DEMO_LOCATION,
    END_OF_MESSAGE,
    MAX_LOCATIONS,
    SameHeader,
    burst_seconds,
    purge_time,
)
from broadcast.air.same.locations import same_locations
from broadcast.air.speech.sentences import (
    USUAL_RATE,
    Pronunciations,
    is_stop,
    spoken_seconds,
    spoken_sentences,
)
from broadcast.air.urgency import Urgency
from formatter.areas import Directory, directory
from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs import CrsMessage, Language, Tone
from formatter.same_events import TRANSMITTER_CONTROLS, same_event

REPEATS = 3
WARNING_TONE_HERTZ = 1050
PRACTICE_TONE_HERTZ = 440  # A.3.7: a demonstration must not set off receivers that listen for 1050 Hz

# Seconds. Each lies toward the short end of what the directive allows, so that the words come sooner.
BURST_PAUSE = 1.0
PAUSE_BEFORE_TONE = 1.2  # 1 to 3
TONE_SECONDS = 8.2  # 8 to 10
PAUSE_BEFORE_VOICE = 3.2  # 3 to 5
PAUSE_BEFORE_END = 1.1  # 1 to 3
VOICE_LIMIT = 120.0
SENTENCE_PAUSE = 0.35
CLOSING_PAUSE = 1.0
PAUSE_BEFORE_OVERRIDE = 0.5  # after an end of message, in place of the closing pause
LONGEST_SENTENCE = 30.0

_FIRE_WEATHER = frozenset({"FWA", "FWW", "RFW"})  # their zone numbers may mean other ground
_ANY_OFFICE = OfficeConfig(transmitters=(), products={})
_EVERYWHERE = TransmitterConfig(label="ALL", covers_everything=True)


@dataclass(frozen=True)
class StationIdentity:
    """What a transmitter adds to the messages it airs."""

    sender: str  # the header's LLLLLLLL, such as KSGF/NWS
    practice: bool = True
    areas: tuple[str, ...] = ()  # none: it covers every area
    purge_limit: timedelta = DEFAULT_PURGE_LIMIT
    language: Language = Language.ENGLISH
    identification: str = ""
    zones: tuple[tzinfo, ...] = ()
    pronunciations: Mapping[Language, Pronunciations] = field(default_factory=dict)
    directory: Directory = field(default_factory=directory)  # with the office's corrections
    words_a_minute: int = USUAL_RATE
    short_airings: bool = True  # False: a toned airing is always the text as it is written
    office: OfficeConfig = _ANY_OFFICE  # these two give a short airing its area names and word list
    transmitter: TransmitterConfig = _EVERYWHERE

    def in_practice(self, practice: bool) -> "StationIdentity":
        """Return this identity for a message, which stays practice if it was released in practice."""
        return replace(self, practice=True) if practice else self

    def reading(self, text: str, language: Language, areas: tuple[str, ...] = ()) -> tuple[str, ...]:
        return spoken_sentences(text, language, self.pronunciations.get(language, ()), areas or self.areas)


@dataclass(frozen=True)
class AiringScript:
    sentences: tuple[str, ...]
    language: Language = Language.ENGLISH
    headers: tuple[str, ...] = ()  # one for each transmission
    tone_hertz: int | None = None
    notices: int = 0  # how many of the sentences are the station's own, ahead of the message
    essentials: int = 0  # how many must be said before it makes way for a waiting message
    instruction: int | None = None  # the place of the first sentence that says what to do
    short: "AiringScript | None" = None  # what it says if another toned message waits before it speaks
    is_short: bool = False
    words_a_minute: int = USUAL_RATE

    @property
    def toned(self) -> bool:
        return bool(self.headers or self.tone_hertz)

    @property
    def reachable_sentences(self) -> tuple[str, ...]:
        """The sentences that the fastest voice could reach within a toned airing's two minutes."""
        if not self.toned:
            return self.sentences
        starts = accumulate(self._estimates, initial=0.0)
        return self.sentences[: sum(start < 1.5 * VOICE_LIMIT for start in starts)]

    @property
    def overruns(self) -> bool:
        """Whether its words are expected to outlast a toned airing's two minutes."""
        return self.toned and self._ends()[-1] - SENTENCE_PAUSE > VOICE_LIMIT

    @property
    def seconds_before_voice(self) -> float:
        return self._opening_seconds(self.headers[0] if self.headers else None)

    @property
    def seconds_before_instruction(self) -> float | None:
        if self.instruction is None or self._ends()[self.instruction] > VOICE_LIMIT:
            return None
        return self.seconds_before_voice + self._ends()[self.instruction]

    @property
    def seconds_of_essentials(self) -> float:
        """The seconds from its start until every location has heard its essentials."""
        earlier = sum(map(self.transmission_seconds, self.headers[:-1]))
        return earlier + self.seconds_before_voice + min(self._ends()[self.essentials], VOICE_LIMIT)

    @property
    def seconds_to_stop(self) -> float:
        """The seconds from an immediate cut, through the end of message, until the next can start."""
        return END_OF_MESSAGE_SECONDS + PAUSE_BEFORE_OVERRIDE if self.headers else 0

    def may_end_after(self, count: int, *, expired: bool = False) -> bool:
        """Whether it can end early once it has said so many sentences.

        Once its message has expired, only a toned airing must still say its essentials.
        """
        essentials = 0 if expired and not self.toned else self.essentials
        return count >= max(1, essentials) and (count == essentials or is_stop(self.sentences[count - 1]))

    def hurried(
        self, elapsed: float, speech: Sequence[float] | None = None, *, expired: bool = False
    ) -> "AiringScript":
        """What airs of it if it must make way, or expires, `elapsed` seconds after its start."""
        if self.short and elapsed < self.seconds_before_voice:
            return self.short
        ends = enumerate(self._ends(speech)[: len(self.sentences)])
        reached = (count for count, end in ends if self.seconds_before_voice + end >= elapsed)
        count = next((count for count in reached if self.may_end_after(count, expired=expired)), None)
        return self if count is None else replace(self, sentences=self.sentences[:count], short=None)

    def seconds(self, speech: Sequence[float] | None = None) -> float:
        """How long it airs: exactly if the length of each sentence is given, or else by estimate."""
        return sum(self.transmission_seconds(header, speech) for header in self.headers or (None,))

    def transmission_seconds(self, header: str | None, speech: Sequence[float] | None = None) -> float:
        speech = self._estimates if speech is None else speech
        voice = sum(speech) + SENTENCE_PAUSE * max(0, len(speech) - 1)
        ending = END_OF_MESSAGE_SECONDS if header else 0
        limited = min(voice, VOICE_LIMIT) if self.toned else voice
        return self._opening_seconds(header) + limited + ending + CLOSING_PAUSE

    @property
    def _estimates(self) -> list[float]:
        return [spoken_seconds(sentence, self.words_a_minute) for sentence in self.sentences]

    def _ends(self, speech: Sequence[float] | None = None) -> list[float]:
        """The seconds of voice before each sentence, and after the last."""
        lengths = self._estimates if speech is None else speech
        return list(accumulate((length + SENTENCE_PAUSE for length in lengths), initial=0.0))

    def _opening_seconds(self, header: str | None) -> float:
        bursts = _bursts_seconds(header) if header else 0
        tone = PAUSE_BEFORE_TONE + TONE_SECONDS if self.tone_hertz else 0
        return bursts + tone + (PAUSE_BEFORE_VOICE if self.toned and self.sentences else 0)


def _bursts_seconds(text: str) -> float:
    return REPEATS * burst_seconds(text) + (REPEATS - 1) * BURST_PAUSE


END_OF_MESSAGE_SECONDS = PAUSE_BEFORE_END + _bursts_seconds(END_OF_MESSAGE)


def write_script(cue: Cue, station: StationIdentity, now: datetime) -> AiringScript:
    if isinstance(cue.item, CycleMessage):
        return _entry_script(cue, cue.item, station.in_practice(cue.item.practice), now)
    if cue.item is Announcement.TIME:
        text = time_of_day(station.language, now, station.zones)
    else:
        text = station.identification or identification(station.language)
    sentences = station.reading(text, station.language)
    return AiringScript(sentences, station.language, words_a_minute=station.words_a_minute)


def message_script(
    message: CrsMessage, alert: ToneAlert | None, station: StationIdentity, now: datetime
) -> AiringScript:
    text, call = message.text, message.call_to_action
    if call and now < message.effective + timedelta(minutes=call.minutes):
        text += f"\n\n{call.text}"
    if alert is None:
        return _spoken(toned_words.untoned(text), AiringScript((), message.language), station, message)
    headers = tuple(map(str, _headers(message, alert, station)))
    if alert.event in TRANSMITTER_CONTROLS:
        return AiringScript((), message.language, headers)
    notice = spoken_sentences(PRACTICE_NOTICE[message.language], message.language)
    notice = notice if station.practice and text else ()
    hertz = PRACTICE_TONE_HERTZ if _is_demonstration(alert, station) else WARNING_TONE_HERTZ
    signal = AiringScript(
        notice, message.language, headers, hertz if alert.tone is Tone.ALERT else None, len(notice)
    )
    may_shorten = station.short_airings and not same_event(alert.event).is_signal
    in_full = toned_words.in_full(text, alert.event, bring_forward=may_shorten)
    full = _spoken(in_full, signal, station, message)
    words = may_shorten and toned_words.in_short(message, alert, station.office, station.transmitter, now)
    short = _spoken(words, replace(signal, is_short=True), station, message) if words else full
    return replace(full, short=short) if short.seconds() < full.seconds() else full


def _entry_script(cue: Cue, entry: CycleMessage, station: StationIdentity, now: datetime) -> AiringScript:
    is_override = cue.urgency is Urgency.OVERRIDE
    if is_override or entry.ends_event:
        station = replace(station, short_airings=False)
    script = message_script(entry.message, cue.alert, station, now)
    if not cue.urgent:
        return replace(script, essentials=0)
    # Its author chose each word of an override, so all are essential.
    return replace(script, essentials=len(script.sentences)) if is_override else script


def _spoken(
    words: toned_words.TonedWords, script: AiringScript, station: StationIdentity, message: CrsMessage
) -> AiringScript:
    """A script with these words after those that it has."""
    opening, instruction, rest = (
        station.reading(part, script.language, message.areas)
        for part in (words.opening, words.instruction, words.rest)
    )
    opening = script.sentences + opening
    return replace(
        script,
        sentences=opening + instruction + rest,
        essentials=len(opening + instruction),
        instruction=len(opening) if instruction else None,
        words_a_minute=station.words_a_minute,
    )


def _is_demonstration(alert: ToneAlert, station: StationIdentity) -> bool:
    return station.practice or alert.event == DEMO_EVENT


def _headers(message: CrsMessage, alert: ToneAlert, station: StationIdentity) -> list[SameHeader]:
    issued = max(message.created, message.effective)
    header = SameHeader(
        originator=same_event(DEMO_EVENT).originator,
        event=DEMO_EVENT,
        locations=(DEMO_LOCATION,),
        purge=purge_time(issued, message.expires, station.purge_limit),
        issued=SameHeader.stamp(issued),
        sender=station.sender,
    )
    if _is_demonstration(alert, station):
        return [header]
    header = replace(header, originator=same_event(alert.event).originator, event=alert.event)
    fire = alert.event in _FIRE_WEATHER
    locations = same_locations(alert.areas or station.areas, station.areas, station.directory, fire=fire)
    starts = range(0, len(locations), MAX_LOCATIONS)
    return [replace(header, locations=locations[start : start + MAX_LOCATIONS]) for start in starts]
