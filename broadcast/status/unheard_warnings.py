"""Raises a banner for a warning in force that a setting or a forecaster keeps off the air."""

from datetime import datetime

from broadcast.models import BannerType, Office
from broadcast.monitoring.banners import restate
from broadcast.status.board import Board, Progress, Row
from broadcast.status.in_force import in_force

UNHEARD = BannerType(
    "unheard",
    "A warning in force is not being broadcast",
    "See the overview. If listeners should hear it, undo the cause or send it from Compose.",
)


def watch_warnings(office: Office, now: datetime) -> None:
    warnings = [each for each in in_force(office, now) if each.is_warning]
    rows = Board.of(office, warnings, now).rows if warnings else []
    unheard = {row.event.key: row for row in rows if row.progress is Progress.NOT_CARRIED}
    for key, row in unheard.items():
        restate(UNHEARD, office.id, _described(row), key=key)
    standing = office.banners.filter(code=UNHEARD.code, cleared=None).exclude(key__in=unheard)
    for key in list(standing.values_list("key", flat=True)):
        # One that has ended unheard is still worth knowing of. One that is now heard is settled.
        (UNHEARD.withdraw if any(each.key == key for each in warnings) else UNHEARD.clear)(office.id, key)


def _described(row: Row) -> str:
    causes = [f"on {', '.join(labels)} {why}" for why, labels in row.causes(Progress.NOT_CARRIED).items()]
    causes += [f"no transmitter serves {' '.join(row.unserved)}"] if row.unserved else []
    return f"{row.event.name}: {'; '.join(causes)}."
