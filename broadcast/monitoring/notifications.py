"""Sends banners to people who are not at the console, through Apprise."""

import hashlib
import logging
from datetime import datetime, timedelta
from functools import partial

from broadcast.database import exclusive
from broadcast.models import Banner, BannerType, Level, Recipient
from broadcast.monitoring.isolation import run_all, run_within

# It would log addresses, which hold passwords.
logging.getLogger("apprise").setLevel(logging.CRITICAL)

UNSENT = BannerType(
    "notification_unsent",
    "A notification could not be sent",
    "Test its address under Settings. nwrweb keeps trying.",
    Level.ALERT,
)

INTERVAL = timedelta(minutes=1)  # between notices to one recipient; what comes meanwhile is sent together
REPEAT_AFTER = timedelta(hours=1)  # for a condition that comes back
LIMIT_SECONDS = 20  # for sending one notice

_OLDEST = timedelta(hours=12)
_MOST_LISTED = 8


def notify(now: datetime) -> None:
    """Send each recipient the banners that nobody has acknowledged. Any process may call this."""
    with exclusive("notifications") as held:
        recipients = Recipient.objects.filter(enabled=True).select_related("office") if held else ()
        due = (each for each in recipients if not each.tried or abs(now - each.tried) >= INTERVAL)
        run_all(partial(_tell, recipient, now) for recipient in due)


def send(recipient: Recipient, title: str, body: str) -> None:
    """Send one notice, or raise `OSError`."""
    from apprise import Apprise, NotifyFormat, NotifyType

    office, sender = recipient.office, Apprise(recipient.url)
    heading = f"nwrweb {office.id}{'' if office.operational else ' (practice)'}: {title}"
    if not sender.notify(body, heading, notify_type=NotifyType.WARNING, body_format=NotifyFormat.TEXT):
        raise OSError("the service could not be reached, or refused the notice")


def _tell(recipient: Recipient, now: datetime) -> None:
    # A banner is dated before it is committed, so its date cannot tell whether it has been sent.
    since = max(recipient.told_until, now - _OLDEST)
    banners = recipient.office.banners.filter(raised__gt=since, acknowledged=None).exclude(code=UNSENT.code)
    banners = banners.filter(level=Level.ALARM) if recipient.level == Level.ALARM else banners
    sent = {key: time for key, time in recipient.recent.items() if time > (since - REPEAT_AFTER).timestamp()}
    new = {
        _condition(each): each
        for each in banners.order_by("level", "raised")
        if (each.raised - REPEAT_AFTER).timestamp() >= sent.get(_condition(each), 0)
    }
    if not new:
        return
    stored = Recipient.objects.filter(pk=recipient.pk)
    stored.update(tried=now)
    try:
        run_within(LIMIT_SECONDS, partial(send, recipient, *_worded(list(new.values()))))
    except OSError as error:
        stored.update(error=str(error))
        UNSENT.report(recipient.office_id, f"To {recipient}.", key=str(recipient.pk))
    else:
        stored.update(recent=sent | dict.fromkeys(new, now.timestamp()), error="")
        UNSENT.withdraw(recipient.office_id, str(recipient.pk))


def _condition(banner: Banner) -> str:
    return hashlib.sha256(f"{banner.code} {banner.key or banner.text}".encode()).hexdigest()[:16]


def _worded(banners: list[Banner]) -> tuple[str, str]:
    title = banners[0].title + (f", and {len(banners) - 1} more" if banners[1:] else "")
    paragraphs = [
        f"{each.raised:%H:%M}Z {each.title}. {each.text} {'It has cleared.' if each.cleared else each.advice}"
        for each in banners[:_MOST_LISTED]
    ]
    more = ["The rest are under Alerts in the console."] if banners[_MOST_LISTED:] else []
    return title, "\n\n".join(paragraphs + more)
