"""The banners of delivery, each with what to do about it."""

from dataclasses import replace

from broadcast.models import BannerType, Level

KEY = "delivery"  # each is one condition for the whole office

UNDELIVERED = BannerType(
    "undelivered",
    "Messages are not being delivered",
    "They are kept in order and retried every few seconds. Tell the administrator now, "
    "and put any warning on the air by other means.",
)
PRACTICE_UNDELIVERED = replace(
    UNDELIVERED,
    code="practice_undelivered",
    advice="Only practice messages are held up. They are kept in order and retried. Tell the administrator.",
)
UNCOLLECTED = BannerType(
    "uncollected",
    "Files are not being collected",
    "Check the Broadcast Message Handler and its link, and put any warning on the air by other means.",
)
UNCOLLECTED_WHILE_PLAYING = replace(
    UNCOLLECTED,
    advice="This office broadcasts by itself, so its own air is not affected. If nothing should collect its "
    "files, ask the administrator to set the destination's collect minutes to 0.",
    level=Level.ALERT,
)


def undelivered(*, practice: bool) -> BannerType:
    return PRACTICE_UNDELIVERED if practice else UNDELIVERED
