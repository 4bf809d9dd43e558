import django.core.validators
import django.db.models.deletion
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

import broadcast.models.encryption
import broadcast.models.validators

_SECRETS = {"Feed": ["password"], "Destination": ["password", "private_key"], "Transmitter": ["icecast_url"]}


def encrypt_secrets(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
    """The new fields read plain text as it is, and encrypt whatever they write."""
    for name, fields in _SECRETS.items():
        for row in apps.get_model("broadcast", name).objects.all():
            if any(getattr(row, field) for field in fields):
                row.save(update_fields=fields)


def erase_what_is_freed(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
    """SQLite would otherwise leave the plain text in the file's free pages."""
    if editor.connection.vendor == "sqlite":
        editor.execute("PRAGMA secure_delete = ON")


class Migration(migrations.Migration):
    dependencies = [
        ("broadcast", "0002_waits_and_countdowns"),
    ]

    operations = [
        migrations.RunPython(erase_what_is_freed),
        migrations.CreateModel(
            name="MessageType",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "pil",
                    models.CharField(
                        max_length=9,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]{7,9}\\Z", "Give seven to nine capital letters or digits."
                            )
                        ],
                        verbose_name="PIL",
                    ),
                ),
                ("title", models.CharField(blank=True, max_length=100)),
                (
                    "transmitters",
                    models.JSONField(
                        blank=True, default=list, validators=[broadcast.models.validators.validate_labels]
                    ),
                ),
                (
                    "same_transmitters",
                    models.JSONField(
                        blank=True, default=list, validators=[broadcast.models.validators.validate_labels]
                    ),
                ),
            ],
            options={
                "ordering": ["office_id", "pil"],
            },
        ),
        migrations.CreateModel(
            name="RefusedWord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.CharField(max_length=200)),
                ("replacement", models.CharField(blank=True, max_length=200)),
                (
                    "language",
                    models.CharField(
                        choices=[("ENG", "English"), ("SPA", "Spanish")], default="ENG", max_length=3
                    ),
                ),
            ],
            options={
                "ordering": ["office_id", "text"],
            },
        ),
        migrations.AddField(
            model_name="message",
            name="awaits_collection",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="message",
            name="collected",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="message",
            name="may_linger",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="airing",
            name="transmitter",
            field=models.CharField(max_length=5),
        ),
        migrations.AlterField(
            model_name="destination",
            name="password",
            field=broadcast.models.encryption.EncryptedCharField(
                blank=True, help_text="Or the private key's passphrase.", max_length=200
            ),
        ),
        migrations.AlterField(
            model_name="destination",
            name="private_key",
            field=broadcast.models.encryption.EncryptedTextField(blank=True),
        ),
        migrations.AlterField(
            model_name="feed",
            name="address",
            field=models.CharField(
                blank=True,
                help_text="https://api.weather.gov, or for NWWS-OI one or more such as nwws-oi.weather.gov:5222.",
                max_length=200,
            ),
        ),
        migrations.AlterField(
            model_name="feed",
            name="password",
            field=broadcast.models.encryption.EncryptedCharField(blank=True, max_length=200),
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
            name="transmitter",
            field=models.CharField(max_length=5),
        ),
        migrations.AlterField(
            model_name="transmitter",
            name="icecast_url",
            field=broadcast.models.encryption.IcecastUrlField(
                blank=True,
                max_length=300,
                validators=[broadcast.models.validators.validate_icecast_url],
                verbose_name="Icecast address",
            ),
        ),
        migrations.AlterField(
            model_name="transmitter",
            name="label",
            field=models.CharField(
                max_length=5,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A[A-Z\\d]{2,5}\\Z", "Give two to five capital letters or digits."
                    )
                ],
            ),
        ),
        migrations.AddIndex(
            model_name="message",
            index=models.Index(
                condition=models.Q(("awaits_collection", True), ("may_linger", True), _connector="OR"),
                fields=["office"],
                name="messages_unsettled",
            ),
        ),
        migrations.AddField(
            model_name="messagetype",
            name="office",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="message_types",
                to="broadcast.office",
            ),
        ),
        migrations.AddField(
            model_name="refusedword",
            name="office",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="refused_words",
                to="broadcast.office",
            ),
        ),
        migrations.AddConstraint(
            model_name="messagetype",
            constraint=models.UniqueConstraint(
                models.F("office"), models.F("pil"), name="each_message_type_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="refusedword",
            constraint=models.UniqueConstraint(
                models.F("office"), models.F("language"), models.F("text"), name="each_refused_word_once"
            ),
        ),
        migrations.RunPython(encrypt_secrets),
    ]
