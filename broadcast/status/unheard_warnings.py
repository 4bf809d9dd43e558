"""Raises the alarms for warnings that are kept off the air, or that expired unheard."""

from datetime import datetime, timedelta

from broadcast.models import Airing, BannerType, Message, Office
from broadcast.monitoring.banners import report_message, restate
from broadcast.status.board import Board
from broadcast.status.heard import hearings
from broadcast.status.heard_states import Heard, Progress
from formatter.hazards import hazard
from formatter.planning import MessageState

UNHEARD = BannerType(
    "unheard",
    "A warning in force is not being broadcast",
    "See the overview. If listeners should hear it, undo the cause or send it from Compose.",
)
UNAPPROVED = BannerType(
    "lapsed",
    "A hazard's message expired without being approved",
    "Listeners never heard it. If the hazard goes on, reissue the product or send it from Compose.",
)
UNAIRED = BannerType(
    "expired_unaired",
    "A warning expired without being aired",
    "Look in the as-run log for what kept it off the air. If the hazard goes on, issue it again.",
)

_LOOK_BACK = timedelta(hours=12)  # for messages that expired while nothing was running


def watch_warnings(office: Office, now: datetime) -> None:
    _report_kept_off(office, now)
    _report_missed(office, now)


def _report_kept_off(office: Office, now: datetime) -> None:
    rows = Board.of_warnings(office, now).rows
    unheard = {row.event.key: row for row in rows if row.progress is Progress.KEPT_OFF}
    for key, row in unheard.items():
        restate(UNHEARD, office.id, f"{row.event.name}: {'; '.join(row.causes())}.", key=key)
    outdated = office.banners.filter(code=UNHEARD.code, cleared=None).exclude(key__in=unheard)
    for key in list(outdated.values_list("key", flat=True)):
        # One that has ended unheard is still worth knowing of. One that is now heard is settled.
        (UNHEARD.withdraw if any(row.event.key == key for row in rows) else UNHEARD.clear)(office.id, key)


def _report_missed(office: Office, now: datetime) -> None:
    states = [MessageState.PENDING, *([MessageState.LIVE] if office.plays else [])]
    expired = office.messages.filter(standing__in=states, ends__range=(now - _LOOK_BACK, now))
    rows = list(filter(_must_be_heard, expired.exclude(airings__outcome=Airing.Outcome.AIRED)))
    for row, hearing in zip(rows, hearings(office, rows, now) if rows else (), strict=True):
        if hearing.state is Heard.MISSED:
            report_message(UNAIRED if row.released else UNAPPROVED, row, "expired unheard")


def _must_be_heard(row: Message) -> bool:
    """Whether it is an alert or a warning, or tells of another event with tones or without approval."""
    is_pressing = row.crs.toned or not row.released
    return row.is_alert or any(is_pressing or hazard(each.hazard).is_warning for each in row.events_in_force)
