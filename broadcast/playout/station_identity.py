"""A transmitter's rows as the `StationIdentity` that scripts are written for."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from broadcast.air.airing_script import StationIdentity, message_script
from broadcast.air.announcements import identification
from broadcast.air.cycle_message import ToneAlert
from broadcast.air.speech.sentences import USUAL_RATE
from broadcast.air.speech.voice_names import FIRST_VOICE
from broadcast.air.speech.voices import Voice
from broadcast.models import Office, Pronunciation, Transmitter
from broadcast.pipeline.config_cache import office_directory
from formatter.config import OfficeConfig
from formatter.crs import CrsMessage, Language


def station_of(
    office: Office,
    transmitter: Transmitter,
    pronunciations: Iterable[Pronunciation] = (),
    config: OfficeConfig | None = None,
) -> StationIdentity:
    """Build a transmitter's identity. Without `config`, a short airing names areas as the directory does."""
    language = Language(transmitter.language)
    named = identification(language, transmitter.call_sign, transmitter.site, transmitter.frequency)
    station = StationIdentity(
        sender=f"{office.icao}/NWS",
        practice=not office.operational,
        areas=tuple(transmitter.areas),
        purge_limit=timedelta(minutes=office.purge_limit_minutes),
        language=language,
        identification=transmitter.identification or named,
        zones=tuple(map(ZoneInfo, transmitter.time_zones)) or (office.zone,),
        pronunciations={
            each: tuple((row.written, row.spoken) for row in pronunciations if row.language == each)
            for each in Language
        },
        directory=config.areas if config else office_directory(office),
        words_a_minute=transmitter.words_a_minute,
        short_airings=office.short_airings,
    )
    if config and (own := next((t for t in config.transmitters if t.label == transmitter.label), None)):
        return replace(station, office=config, transmitter=own)
    return station


def voice_of(
    office: Office, transmitter: Transmitter | None, language: Language, preferred: str = ""
) -> Voice:
    """A transmitter's voice for a language: its own if that is its language, or else the office's."""
    own = transmitter.voice if transmitter and transmitter.language == language else ""
    usual = (office.english_voice or FIRST_VOICE) if language is Language.ENGLISH else office.spanish_voice
    rate = transmitter.words_a_minute if transmitter else USUAL_RATE
    return Voice.choose(language, preferred, own, usual, words_a_minute=rate)


def same_headers(
    office: Office, transmitter: Transmitter, crs: CrsMessage, now: datetime, *, practice: bool = False
) -> tuple[str, ...]:
    """What a message's first airing would send: none if it is not toned, several past 31 locations."""
    station = station_of(office, transmitter)
    return message_script(crs, ToneAlert.of(crs), station.in_practice(practice), now).headers
