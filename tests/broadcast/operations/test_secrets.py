"""Secrets are encrypted in the database and in backups, under a key that is in neither."""

from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.db import connection

from broadcast.models import Destination, Feed, Transmitter
from broadcast.operations.secrets import watch_secrets

SECRET = "sesame:/@ñ"
URL = "http://source:sesame%40@radio.example:8000/SGF"


@pytest.fixture(autouse=True)
def _secrets(office):
    office.feeds.create(kind=Feed.Kind.NWWS, password=SECRET)
    Destination.objects.create(office=office, password=SECRET, private_key=SECRET)
    office.transmitters.filter(label="SGF").update(icecast_url=URL)


def read():
    destination, transmitter = Destination.objects.get(), Transmitter.objects.get(label="SGF")
    return [
        Feed.objects.get().password,
        destination.password,
        destination.private_key,
        transmitter.icecast_url,
    ]


def test_the_database_holds_no_plain_secret():
    with connection.cursor() as cursor:
        stored = [
            cursor.execute(f"SELECT * FROM {model._meta.db_table}").fetchall()
            for model in (Feed, Destination, Transmitter)
        ]
    assert ("sesame" in str(stored), "radio.example" in str(stored)) == (False, True)
    assert read() == [SECRET, SECRET, SECRET, URL]


@pytest.mark.django_db(transaction=True)
def test_a_backup_restored_without_its_key_raises_a_banner_and_loses_nothing(office, settings, tmp_path):
    call_command("backup", tmp_path / "backup.zip")
    with ZipFile(tmp_path / "backup.zip") as archive:
        assert not [name for name in archive.namelist() if b"sesame" in archive.read(name)]
    key, settings.NWRWEB_ENCRYPTION_KEY = settings.NWRWEB_ENCRYPTION_KEY, "another"
    call_command("restore", tmp_path / "backup.zip", "--overwrite")
    banner = office.banners.get(code="unreadable_secrets")
    assert "NWWS-OI" in banner.text
    Feed.objects.get().save()
    settings.NWRWEB_ENCRYPTION_KEY = key
    watch_secrets()
    banner.refresh_from_db()
    assert (read(), bool(banner.cleared)) == ([SECRET, SECRET, SECRET, URL], True)
