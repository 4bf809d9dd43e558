"""Words that the notices of several actions share."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from django.utils import timezone

from broadcast.models import Message, Office
from broadcast.pipeline.config_cache import office_config
from broadcast.web.display_names import area_names, sites_of
from broadcast.web.htmx import Notice
from formatter.planning import MessageState
from formatter.planning.coverage import coverage

_MOST_SITES_NAMED = 3


def named(rows: Sequence[Message], office: Office) -> str:
    """Name messages for a notice, such as "Zone Forecast on Branson, Alton"."""
    parts, sites = [], sites_of(office)
    for title, alike in groupby(sorted(rows, key=lambda row: row.title), key=lambda row: row.title):
        names = sorted({sites[row.transmitter] for row in alike})
        many = f"{len(names)} transmitters"
        parts.append(f"{title} on {many if len(names) > _MOST_SITES_NAMED else ', '.join(names)}")
    return "; ".join(parts)


def still_on_bmh(decided: Sequence[Message], office: Office) -> Iterator[Notice]:
    """Warn where BMH plays these alerts on a transmitter that is not meant to have them.

    It routes a shared file by its areas, so it cannot leave out one of the transmitters that serve them.
    """
    config, sites, now = office_config(office.id), sites_of(office), timezone.now()
    for alert, title in {row.alert: row.title for row in decided if row.bulletin.shared_text}.items():
        rows = office.messages.current(now).filter(alert=alert)
        live = [row for row in office.messages.copies(alert, now) if row.standing == MessageState.LIVE]
        areas = {area for row in live if row.bulletin.shared_text for area in row.crs.areas}
        sharing = {row.transmitter for row in rows if row.bulletin.shared_text}
        off = sharing - {row.transmitter for row in live}
        for each in (each for each in config.transmitters if each.label in off):
            if shared := list(filter(coverage(each, config.areas).serves, areas)):
                yield (
                    "warning",
                    f"An outside BMH plays {title} on {sites[each.label]} all the same, since other "
                    f"transmitters share its file for {area_names(shared, office)}.",
                )


def still_playing(rejected: Sequence[Message], office: Office) -> Iterator[Notice]:
    """Warn of what stays on the air because the message that would end it was rejected."""
    now = timezone.now()
    ended = {(row.transmitter, claim.key) for row in rejected for claim in row.bulletin.claims if claim.ended}
    live = office.messages.live(now) if ended else ()
    kept = [row for row in live if any((row.transmitter, key) in ended for key in row.bulletin.holding(now))]
    if kept:
        yield (
            "warning",
            f"Still on the air, though it has ended: {named(kept, office)}. Remove it under Broadcast.",
        )
