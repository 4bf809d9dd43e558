"""Notices an office that no process plays, and a voice that cannot be loaded."""

from django.utils import timezone

from broadcast.air.speech.voices import Voices
from broadcast.models import Lease, Office
from broadcast.monitoring.banners import report_or_clear, uncleared
from broadcast.playout.banners import FALLBACK_VOICE, UNATTENDED
from broadcast.playout.station_identity import voice_of
from formatter.crs import Language


class LeaseMonitor:
    def __init__(self) -> None:
        self._last: set[str] = set()

    def look(self) -> None:
        """Raise a banner for each office without a lease.

        It takes two looks, since a new office is without a lease for a moment.
        """
        driven = Lease.objects.filter(renewed__gt=timezone.now() - Lease.PATIENCE).values("office")
        silent = set(Office.objects.filter(plays=True).exclude(id__in=driven).values_list("id", flat=True))
        for office_id in silent & self._last:
            UNATTENDED.report(office_id, "Its transmitters are silent.", key="office")
        for office_id, key in uncleared(UNATTENDED):
            if office_id not in silent:
                UNATTENDED.clear(office_id, key)
        self._last = silent


def check_voices(office: Office, voices: Voices) -> None:
    wanted = {
        voice_of(office, each, Language(each.language)) for each in office.transmitters.filter(enabled=True)
    }
    still_loading = [voice for voice in wanted if not voices.load(voice)]
    if still_loading:
        return
    problems = "; ".join(sorted(filter(None, map(voices.problem, wanted))))
    text = problems and f"espeak-ng speaks, because {problems}."
    report_or_clear(FALLBACK_VOICE, office.id, text, key="voice")
