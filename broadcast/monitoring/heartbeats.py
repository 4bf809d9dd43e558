"""Each background process checks the others' heartbeats, and raises a banner for any that stops."""

import logging
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.conf import settings

from broadcast.models import BannerType, Heartbeat, Office
from broadcast.monitoring.banners import uncleared

logger = logging.getLogger(__name__)

STOPPED = BannerType(
    "stopped",
    "Part of the system has stopped",
    "Tell the administrator now, and put any warning on the air by other means.",
)

# After a start, or an absence of the database, every beat is old until its part has had time to beat again.
GRACE = timedelta(seconds=30)

_CONSEQUENCES = {
    Heartbeat.Part.URGENT: "The warning worker or the scheduler has stopped: warnings may not go out.",
    Heartbeat.Part.ROUTINE: "The routine worker or the scheduler has stopped: other products may not go out.",
    Heartbeat.Part.FEEDS: "The feeds have stopped: nothing comes from the inbox, api.weather.gov or NWWS-OI.",
    Heartbeat.Part.PLAYOUT: "Playout has stopped: the transmitters are silent.",
}


def announce(part: str) -> None:
    logger.info("nwrweb %s: %s has started", settings.NWRWEB_VERSION, part)


@dataclass
class HeartbeatMonitor:
    _missed_since: dict[tuple[str, datetime], datetime] = field(default_factory=dict)

    def look(self, now: datetime) -> None:
        late = Heartbeat.objects.filter(seen__lt=now - Heartbeat.PATIENCE).values_list("part", "seen")
        self._missed_since = {beat: self._missed_since.get(beat, now) for beat in late}
        known = uncleared(STOPPED)
        for (part, _), since in self._missed_since.items():
            if now - since >= GRACE:
                _report(Heartbeat.Part(part), known)
        missed = {part for part, _ in self._missed_since}
        for office_id, part in known:
            if part not in missed:
                STOPPED.clear(office_id, part)


def _report(part: Heartbeat.Part, known: set[tuple[str, str]]) -> None:
    offices = Office.objects.filter(plays=True) if part is Heartbeat.Part.PLAYOUT else Office.objects.all()
    for office_id in offices.values_list("id", flat=True):
        if (office_id, part) not in known:
            STOPPED.report(office_id, _CONSEQUENCES[part], key=part)
