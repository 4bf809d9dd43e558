import re
from typing import Any

from django.db import migrations, models

OUTCOMES = [
    ("playing", "On the air"),
    ("aired", "Aired in full"),
    ("short", "Aired in short"),
    ("ended_early", "Ended early to make way"),
    ("expired", "Ended early: the message expired"),
    ("incomplete", "Aired with words missing"),
    ("interrupted", "Cut by an interrupt"),
    ("removed", "Cut: the message was removed"),
    ("stopped", "Cut: playout stopped"),
    ("no_output", "Not heard: the sound card or the carrier was off"),
]


def number_audit_entries(apps: Any, schema_editor: Any) -> None:
    """Earlier entries named their message only in their text."""
    entries = apps.get_model("broadcast", "AuditEntry").objects
    actions = ("approved", "rejected", "edited", "sent", "held", "removed", "dropped", "withdrew")
    numbered = []
    for entry in entries.filter(action__in=actions).iterator():
        if found := re.search(r", \w+ #([0-9]{1,18}),", entry.text.partition("\n")[0]):
            numbered.append(entries.model(pk=entry.pk, message_number=int(found[1])))
    entries.bulk_update(numbered, ["message_number"], batch_size=500)


def mark_messages_for_bmh(apps: Any, schema_editor: Any) -> None:
    apps.get_model("broadcast", "Message").objects.filter(office__plays=False).update(for_playout=False)


class Migration(migrations.Migration):
    dependencies = [("broadcast", "0007_alerts_and_crs_files")]

    operations = [
        migrations.AlterModelTable("Tally", "broadcast_tally"),
        migrations.RenameModel("Tally", "OfficeCounters"),
        migrations.AlterModelOptions("OfficeCounters", {"verbose_name_plural": "office counters"}),
        migrations.AlterField(
            "OfficeCounters",
            "office",
            models.OneToOneField(
                "broadcast.office",
                models.CASCADE,
                primary_key=True,
                related_name="counters",
                related_query_name="tally",
                serialize=False,
            ),
        ),
        migrations.AddField("OfficeCounters", "air_stamp", models.PositiveBigIntegerField(default=0)),
        migrations.AddField("AirState", "carrier_off", models.DateTimeField(blank=True, null=True)),
        migrations.AddField("Message", "last_toned", models.DateTimeField(blank=True, null=True)),
        migrations.AlterField(
            "Airing", "outcome", models.CharField(choices=OUTCOMES, default="playing", max_length=12)
        ),
        migrations.AddField(
            "AuditEntry", "message_number", models.PositiveBigIntegerField(blank=True, null=True)
        ),
        migrations.AddField("Message", "for_playout", models.BooleanField(default=True)),
        migrations.RunPython(mark_messages_for_bmh, migrations.RunPython.noop),
        migrations.RunPython(number_audit_entries, migrations.RunPython.noop),
    ]
