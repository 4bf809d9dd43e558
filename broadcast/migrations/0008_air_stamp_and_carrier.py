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
    ]
