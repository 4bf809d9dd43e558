"""The API's objects. Keys may be added, but none may ever be removed or change its meaning."""

from datetime import datetime

from broadcast.models import Airing, Event, Message, Office
from broadcast.status.heard import hearings
from broadcast.status.heard_states import Hearing
from broadcast.status.transmitters import TransmitterStatus
from formatter.crs import Tone
from formatter.planning import MessageState
from formatter.times import write_time

Fields = dict[str, object]

_TONES = {Tone.ALERT: "alert", Tone.SAME: "same", Tone.NONE: "none"}


def office_fields(office: Office) -> Fields:
    return {
        "id": office.id,
        "name": office.name,
        "time_zone": office.time_zone,
        "operational": office.operational,
        "plays": office.plays,
    }


def messages_fields(office: Office, rows: list[Message], now: datetime) -> list[Fields]:
    return [_message_fields(*each, now) for each in zip(rows, hearings(office, rows, now), strict=True)]


def _message_fields(row: Message, hearing: Hearing, now: datetime) -> Fields:
    crs = row.crs
    lapsed = row.standing in (MessageState.PENDING, MessageState.LIVE) and row.ends <= now
    return {
        "office": row.office_id,
        "number": row.number,
        "transmitter": row.transmitter,
        "title": row.title,
        "standing": "expired" if lapsed else row.standing,
        "heard": {"state": hearing.state.name.lower(), "time": _time(hearing.time), "reason": hearing.reason},
        "events": row.bulletin.events,
        "pil": crs.pil,
        "mrd": crs.mrd,
        "replaces": crs.replaces,
        "areas": crs.areas,
        "tone": _TONES[crs.tone],
        "interrupt": crs.interrupt,
        "language": crs.language,
        "text": crs.text,
        "crs": row.filed.bulletin.for_bmh.written(),
        "created": _time(row.created),
        "effective": _time(crs.effective),
        "expires": _time(crs.expires),
        "released": _time(row.released),
        "arrived": _time(row.arrived),
        "release_at": _time(row.release_at),
        "first_toned": _time(row.first_toned),
        "tone_wait": None if row.tone_wait is None else round(row.tone_wait, 1),
        "practice": row.practice if row.released else None,
        "delivered": _time(row.delivered),
        "collected": _time(row.collected),
        "file": row.file_name or None,
    }


def event_fields(row: Event, now: datetime) -> Fields:
    areas = [
        {
            "area": area,
            "action": state.action,
            "issued": _time(state.issued),
            "begin": _time(state.begin),
            "end": _time(state.end),
            "in_force": state.in_force(now),
        }
        for area, state in sorted(row.tracked.areas.items())
    ]
    return {
        "office": row.office_id,
        "event": row.code,
        "year": row.year,
        "hazard": row.hazard,
        "name": row.name,
        "in_force": any(area["in_force"] for area in areas),
        "areas": areas,
    }


def transmitter_fields(status: TransmitterStatus) -> Fields:
    transmitter = status.transmitter
    return {
        "office": transmitter.office_id,
        "label": transmitter.label,
        "site": transmitter.site,
        "call_sign": transmitter.call_sign,
        "frequency": transmitter.frequency,
        "areas": transmitter.areas,
        "on_air": status.alive and not status.fault,
        "fault": status.fault or None,
        "suite": {"name": status.suite.name, "category": status.suite.category, "forced": status.forced},
        "playing": _airing_fields(status.playing) if status.playing else None,
        "messages": [row.number for row in status.messages],
    }


def _airing_fields(airing: Airing) -> Fields:
    return {
        "title": airing.title,
        "message": airing.message.number if airing.message else None,
        "toned": airing.toned,
        "started": _time(airing.started),
    }


def _time(time: datetime | None) -> str | None:
    return write_time(time, seconds=True)
