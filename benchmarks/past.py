"""An office with a storm on the air, and as much history as is wanted."""

from io import StringIO

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, models
from django.utils import timezone

from broadcast import tasks
from broadcast.models import Airing, Alert, AuditEntry, Banner, CrsFile, Event, Message, Product

STORMS_A_MONTH = 200
AIRINGS_A_MESSAGE = 8

_ROOM = 10_000  # for the keys of one storm's rows
_MODELS: tuple[type[models.Model], ...] = (
    Product,
    Alert,
    CrsFile,
    Message,
    Event,
    Airing,
    Banner,
    AuditEntry,
)
_KEYS = ("id", "product_id", "message_id", "file_id", "number", "sequence")
_UNIQUE_TEXT = {
    "fingerprint": "md5(fingerprint || copy)",
    "code": "left(code, 10) || copy",
    "key": "left(key, 30) || '-' || copy",
}


def play_storm() -> None:
    User.objects.create_superuser("admin")
    call_command("demonstrate", "--at-once", stdout=StringIO())
    while Product.objects.waiting().exists():
        tasks.work("SGF", False)
    now = timezone.now()
    Airing.objects.bulk_create(
        Airing(
            office_id="SGF",
            transmitter=message.transmitter,
            message=message,
            title=message.title,
            pil=message.pil,
            started=now,
            ended=now,
            outcome=Airing.Outcome.AIRED,
        )
        for message in Message.objects.exclude(released=None)
        for _ in range(AIRINGS_A_MESSAGE)
    )
    Banner.objects.create(office_id="SGF", code="failed", title="A fault").acknowledge("admin")


def add_months(first: int, last: int) -> str:
    """Gives the sizes of the main tables."""
    with connection.cursor() as cursor:
        for model in _MODELS:
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            cursor.execute(
                f"INSERT INTO {table} ({columns}) SELECT {', '.join(map(_copied, fields))} "
                f"FROM {table}, generate_series(%s::int, %s::int) copy WHERE id < {_ROOM}",
                [first * STORMS_A_MONTH + 1, last * STORMS_A_MONTH],
            )
        cursor.execute("VACUUM ANALYZE")
    counts = (Product.objects.count(), Message.objects.count(), Airing.objects.count())
    return "{:,} products, {:,} messages and {:,} airings".format(*counts)


def _copied(field: "models.Field[object, object]") -> str:
    """A column's value in an earlier copy of the storm, as SQL."""
    column = f'"{field.column}"'
    if isinstance(field, models.DateTimeField):
        return f"{column} - interval '2 days' - copy * interval '31 days' / {STORMS_A_MONTH}"
    if field.column in _KEYS:
        return f"{column} + copy * {_ROOM}"
    return _UNIQUE_TEXT.get(str(field.column), column)
