"""Gives CRS files and alerts rows of their own. A shared file was a message of the transmitter "*"."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import django.db.models.deletion
from django.db import migrations, models
from django.utils import timezone

from formatter.inputs import decode_input
from formatter.planning import alert_keys
from formatter.text_files import UnreadableError

SHARED = "*"
FILE_COLUMNS = (
    *("office_id", "number", "pil", "mrd", "series", "expires", "ends", "sequence", "released", "practice"),
    *(
        "awaits_delivery",
        "delivered",
        "awaits_collection",
        "collected",
        "may_linger",
        "file_name",
        "delivery_note",
    ),
)
EDITABLE = ["text", "call_to_action", "effective", "expires", "periodicity", "tone", "interrupt"]
BATCH = 500


def move_to_alerts_and_files(apps: Any, schema_editor: Any) -> None:
    for office in apps.get_model("broadcast", "Office").objects.all():
        mark_drills(office)
        renew_cap_fingerprints(office)
        name_alerts(office)
        record_decisions(office)
        make_files(office)
    # PostgreSQL alters no table while checks of its foreign keys are put off.
    schema_editor.connection.check_constraints()


def batches(rows: Any) -> Iterator[list[Any]]:
    last = 0
    while batch := list(rows.filter(number__gt=last).order_by("number")[:BATCH]):
        last = batch[-1].number
        yield batch


def mark_drills(office: Any) -> None:
    by_hand = models.Q(source__startswith="ingest ") | models.Q(source__regex=r"^\S+, ")
    products = office.products.filter(by_hand)
    if office.operational:
        practised = products.filter(messages__practice=True, messages__released__isnull=False)
        products = office.products.filter(pk__in=practised)
    products.update(is_drill=True)


def renew_cap_fingerprints(office: Any) -> None:
    """A CAP alert's fingerprint now covers its words. With the old one, a feed's second copy would air."""
    for row in office.products.filter(awips_id__endswith="CAP", is_crs=False).exclude(fingerprint=""):
        with suppress(UnreadableError):
            row.fingerprint = decode_input(row.text, row.received).fingerprint
            row.save(update_fields=["fingerprint"])


def name_alerts(office: Any) -> None:
    now = timezone.now()
    by_number: dict[int, str] = {}
    sendings: dict[object, str] = {}
    for batch in batches(office.messages.all()):
        for row in batch:
            if row.data.get("copy_of") in by_number:
                row.alert = by_number[row.data["copy_of"]]
            elif row.product_id:
                row.alert = key_of(row, now)
            elif row.kind != "summary":
                sending = row.title, row.data["issued"], row.pil[3:6], row.send_key
                row.alert = sendings.setdefault(sending, f"sent-{row.number}")
            by_number[row.number] = row.data["alert"] = row.alert
        office.messages.bulk_update(batch, ["alert", "data"])


def key_of(row: Any, now: datetime) -> str:
    """The key by which planning knows an alert. One that has expired needs only to differ from others."""
    segment = row.data.get("segment")
    if row.expires > now and not row.product.is_crs:
        return alert_keys(decode_input(row.product.text, row.product.received))[segment]
    return f"product-{row.product_id}-{segment}"


def record_decisions(office: Any) -> None:
    """Gather what the copies of each alert that has not expired show of tones and of people's decisions."""
    now = timezone.now()
    alerts: dict[str, dict[str, Any]] = {}
    edits = office.audit_entries.filter(action="edited")
    for row in (
        office.messages.filter(expires__gt=now).exclude(alert="").exclude(kind="removal").order_by("number")
    ):
        data, label = row.data, "" if row.transmitter == SHARED else row.transmitter
        alert = alerts.setdefault(row.alert, {"key": row.alert, "exceptions": {}, "toned": {}, "ends": now})
        alert["ends"] = max(alert["ends"], row.expires)
        if label and data["claims"] and "@" in data["claims"][0]["subject"]:
            alert["subject"] = data["claims"][0]["subject"]
        if row.released and data["crs"]["tone"] != "N":
            areas = [area for _, area in data["sounds_for"]] or data["crs"]["areas"]
            alert["toned"][label] = sorted({*alert["toned"].get(label, ()), *areas})
        if label and (approval := approval_of(row)):
            decision = alert["exceptions"].setdefault(label, {})
            decision |= {"approval": approval, "by": "" if approval == "released" else row.decided_by}
            data["approved_by"] = decision["by"] if approval == "approved" else ""
            if edit := edits.filter(text__contains=f" #{row.number}, ").order_by("pk").last():
                decision["edit"] = data["edit"] = {"by": edit.user, "crs": data["crs"], "fields": EDITABLE}
            row.save(update_fields=["data"])
    for key, alert in alerts.items():
        forgotten = alert.pop("ends") + timedelta(days=1)
        office.alerts.create(
            key=key, data=alert | {"forgotten_at": forgotten.isoformat()}, forgotten=forgotten
        )


def approval_of(row: Any) -> str | None:
    if row.standing in ("rejected", "removed"):
        return str(row.standing)
    if row.standing == "pending":
        return "none" if row.release_at else "held"
    if row.kind == "product" and row.released and row.decided_by:
        return "released" if row.decided_by == "the countdown" else "approved"
    return None


def make_files(office: Any) -> None:
    released, files = office.messages.exclude(released=None).exclude(kind="external"), office.crs_files
    for batch in batches(released):
        files.bulk_create(
            files.model(
                is_shared=row.transmitter == SHARED,
                data=row.data | {"transmitter": "" if row.transmitter == SHARED else row.transmitter},
                **{name: getattr(row, name) for name in FILE_COLUMNS},
            )
            for row in batch
            if row.transmitter == SHARED or not row.data.get("shared_text")
        )
    office.messages.filter(transmitter=SHARED).delete()
    keys = dict(files.values_list("number", "pk"))
    for batch in batches(released):
        for row in batch:
            # The remover of a message in a shared file pointed to the file that it was to remove.
            shared = row.kind != "removal" and row.data.get("filed_as")
            row.file_id = keys.get(shared or row.number)
        office.messages.bulk_update(batch, ["file"])


class Migration(migrations.Migration):
    dependencies = [
        ("broadcast", "0006_stations_and_notifications"),
    ]

    operations = [
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=40)),
                ("data", models.JSONField()),
                ("forgotten", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="CrsFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveBigIntegerField()),
                ("data", models.JSONField()),
                ("pil", models.CharField(max_length=9, verbose_name="PIL")),
                ("mrd", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="MRD")),
                ("series", models.CharField(max_length=4)),
                ("expires", models.DateTimeField()),
                ("ends", models.DateTimeField()),
                ("sequence", models.PositiveBigIntegerField(blank=True, null=True)),
                ("released", models.DateTimeField(blank=True, null=True)),
                ("practice", models.BooleanField(default=True)),
                ("is_shared", models.BooleanField(default=False)),
                ("awaits_delivery", models.BooleanField(default=True)),
                ("delivered", models.DateTimeField(blank=True, null=True)),
                ("awaits_collection", models.BooleanField(default=False)),
                ("collected", models.DateTimeField(blank=True, null=True)),
                ("may_linger", models.BooleanField(default=False)),
                ("file_name", models.CharField(blank=True, max_length=30)),
                ("delivery_note", models.CharField(blank=True, max_length=200)),
            ],
            options={
                "verbose_name": "CRS file",
            },
        ),
        migrations.AddField(
            model_name="message",
            name="alert",
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name="product",
            name="corrector",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="product",
            name="is_drill",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="product",
            name="tone_again",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="airing",
            name="outcome",
            field=models.CharField(
                choices=[
                    ("playing", "On the air"),
                    ("aired", "Aired in full"),
                    ("short", "Aired in short"),
                    ("ended_early", "Ended early to make way"),
                    ("expired", "Ended early: the message expired"),
                    ("incomplete", "Aired with words missing"),
                    ("interrupted", "Cut by an interrupt"),
                    ("removed", "Cut: the message was removed"),
                    ("stopped", "Cut: playout stopped"),
                ],
                default="playing",
                max_length=12,
            ),
        ),
        migrations.AlterField(
            model_name="message",
            name="kind",
            field=models.CharField(
                choices=[
                    ("product", "product"),
                    ("narrowed", "narrowed"),
                    ("upgraded", "upgraded"),
                    ("toned_late", "toned_late"),
                    ("resent", "resent"),
                    ("edited", "edited"),
                    ("removal", "removal"),
                    ("summary", "summary"),
                    ("manual", "manual"),
                    ("external", "external"),
                ],
                max_length=12,
            ),
        ),
        migrations.AlterField(
            model_name="message",
            name="standing",
            field=models.CharField(
                choices=[
                    ("pending", "pending"),
                    ("live", "live"),
                    ("replaced", "replaced"),
                    ("superseded", "superseded"),
                    ("rejected", "rejected"),
                    ("removed", "removed"),
                    ("withdrawn", "withdrawn"),
                    ("suspended", "suspended"),
                ],
                max_length=12,
            ),
        ),
        migrations.AddField(
            model_name="alert",
            name="office",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="alerts",
                to="broadcast.office",
            ),
        ),
        migrations.AddField(
            model_name="crsfile",
            name="office",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="crs_files",
                to="broadcast.office",
            ),
        ),
        migrations.AddField(
            model_name="message",
            name="file",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="messages",
                to="broadcast.crsfile",
            ),
        ),
        migrations.AddIndex(
            model_name="alert",
            index=models.Index(fields=["office", "forgotten"], name="alerts_remembered"),
        ),
        migrations.AddConstraint(
            model_name="alert",
            constraint=models.UniqueConstraint(fields=("office", "key"), name="each_alert_once"),
        ),
        migrations.AddIndex(
            model_name="crsfile",
            index=models.Index(fields=["office", "ends"], name="files_by_end"),
        ),
        migrations.AddIndex(
            model_name="crsfile",
            index=models.Index(
                condition=models.Q(("awaits_delivery", True)),
                fields=["office", "sequence"],
                name="files_undelivered",
            ),
        ),
        migrations.AddIndex(
            model_name="crsfile",
            index=models.Index(
                condition=models.Q(("awaits_collection", True), ("may_linger", True), _connector="OR"),
                fields=["office"],
                name="files_unsettled",
            ),
        ),
        migrations.AddConstraint(
            model_name="crsfile",
            constraint=models.UniqueConstraint(fields=("office", "number"), name="each_file_once"),
        ),
        migrations.RunPython(move_to_alerts_and_files),
        migrations.RemoveIndex(
            model_name="message",
            name="messages_undelivered",
        ),
        migrations.RemoveIndex(
            model_name="message",
            name="messages_unsettled",
        ),
        migrations.RemoveField(
            model_name="message",
            name="awaits_collection",
        ),
        migrations.RemoveField(
            model_name="message",
            name="awaits_delivery",
        ),
        migrations.RemoveField(
            model_name="message",
            name="collected",
        ),
        migrations.RemoveField(
            model_name="message",
            name="delivered",
        ),
        migrations.RemoveField(
            model_name="message",
            name="delivery_note",
        ),
        migrations.RemoveField(
            model_name="message",
            name="file_name",
        ),
        migrations.RemoveField(
            model_name="message",
            name="may_linger",
        ),
    ]
