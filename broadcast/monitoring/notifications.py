"""Sends banners to people who are not at the console, through Apprise."""

import hashlib
import logging
from datetime import datetime, timedelta

from broadcast.database import exclusive
from broadcast.models import Banner, BannerType, Level, Recipient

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

_SETTLING = timedelta(seconds=5)  # a banner is dated before its transaction commits
_OLDEST = timedelta(hours=12)
_MOST_LISTED = 8


def notify(now: datetime) -> None:
    """Send each recipient the banners that nobody has acknowledged. Any process may call this."""
    with exclusive("notifications") as held:
        for recipient in Recipient.objects.filter(enabled=True).select_related("office") if held else ():
            if not recipient.tried or abs(now - recipient.tried) >= INTERVAL:
                _tell(recipient, now)


def send(recipient: Recipient, title: str, body: str) -> bool:
    from apprise import Apprise, NotifyFormat, NotifyType

    office = recipient.office
    heading = f"nwrweb {office.id}{'' if office.operational else ' (practice)'}: {title}"
    sender = Apprise()
    return bool(
        sender.add(recipient.url)
        and sender.notify(body, heading, notify_type=NotifyType.WARNING, body_format=NotifyFormat.TEXT)
    )


def _tell(recipient: Recipient, now: datetime) -> None:
    until = now - _SETTLING
    banners = recipient.office.banners.filter(
        raised__gt=max(recipient.told_until, now - _OLDEST), raised__lte=until, acknowledged=None
    ).exclude(code=UNSENT.code)
    banners = banners.filter(level=Level.ALARM) if recipient.level == Level.ALARM else banners
    recent = {
        key: time for key, time in recipient.recent.items() if now.timestamp() - time < REPEAT_AFTER.seconds
    }
    new = {
        key: each for each in banners.order_by("level", "raised") if (key := _condition(each)) not in recent
    }
    stored = Recipient.objects.filter(pk=recipient.pk)
    if not new:
        if banners.exists():  # only repeats, which must not be sent once their hour is up
            stored.update(told_until=until)
        return
    stored.update(tried=now)
    if send(recipient, *_worded(list(new.values()))):
        stored.update(told_until=until, recent=recent | dict.fromkeys(new, now.timestamp()), error="")
        UNSENT.withdraw(recipient.office_id, str(recipient.pk))
    else:
        stored.update(error="the service did not take it")
        UNSENT.report(recipient.office_id, f"To {recipient}.", key=str(recipient.pk))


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
