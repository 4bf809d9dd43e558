"""Raises an alarm for a warning in force that a setting or a forecaster keeps off the air."""

from datetime import datetime

from broadcast.models import BannerType, Office
from broadcast.monitoring.banners import restate
from broadcast.status.board import Board
from broadcast.status.heard import Progress

UNHEARD = BannerType(
    "unheard",
    "A warning in force is not being broadcast",
    "See the overview. If listeners should hear it, undo the cause or send it from Compose.",
)


def watch_warnings(office: Office, now: datetime) -> None:
    rows = Board.of_warnings(office, now).rows
    unheard = {row.event.key: row for row in rows if row.progress is Progress.KEPT_OFF}
    for key, row in unheard.items():
        restate(UNHEARD, office.id, f"{row.event.name}: {'; '.join(row.causes())}.", key=key)
    outdated = office.banners.filter(code=UNHEARD.code, cleared=None).exclude(key__in=unheard)
    for key in list(outdated.values_list("key", flat=True)):
        # One that has ended unheard is still worth knowing of. One that is now heard is settled.
        (UNHEARD.withdraw if any(row.event.key == key for row in rows) else UNHEARD.clear)(office.id, key)
