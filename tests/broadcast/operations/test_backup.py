import json
import shutil
import stat
import threading
from datetime import timedelta
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

import broadcast.migrations
from broadcast.database import exclusive
from broadcast.models import Message, Office, Product, Recording, Token
from broadcast.operations import backup
from broadcast.status.transmitters import statuses
from tests.helpers import clock
from tests.helpers.deployment import Deployment

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]


@pytest.fixture
def archive(office, storm, member, tmp_path):
    """A backup in the middle of a storm, with one product unplanned and the warning undelivered."""
    storm.send(office, "forecast", "watch", "tornado").messages.update(awaits_delivery=True)
    office.products.create(text=storm["flash_flood"], source="café \N{CLOUD WITH TORNADO}")
    Recording.objects.create(office=office, wav=bytes(range(256)), seconds=0.1)
    Token.objects.create(name="LDM", scope="post", digest="0").offices.add(office)
    member()
    call_command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def contents(path):
    """Every row, but for what a restore itself changes."""
    with ZipFile(path) as file:
        tables = {name: file.read(name).splitlines() for name in file.namelist() if name.endswith("l")}
    tables = {name: list(map(json.loads, lines)) for name, lines in tables.items()}
    del tables["tables/broadcast.auditentry.jsonl"]
    for row in tables["tables/broadcast.tally.jsonl"]:
        del row[3]  # its config stamp
    return tables


def rewrite(path, name, change):
    with ZipFile(path) as file:
        members = {each: file.read(each) for each in file.namelist()}
    with ZipFile(path, "w") as file:
        for each, data in members.items():
            file.writestr(each, change(data) if each == name else data)


def test_restore_brings_back_every_row(archive, office, storm, tmp_path):
    assert stat.S_IMODE(archive.stat().st_mode) == 0o600
    storm.send(office, "tornado_update")
    Token.objects.all().delete()
    call_command("restore", archive, "--overwrite")
    call_command("backup", tmp_path / "again.zip")
    assert contents(tmp_path / "again.zip") == contents(archive)
    assert bytes(Recording.objects.get().wav) == bytes(range(256))
    assert storm.send(office, "tornado_update").status == "done"


def test_nothing_is_overwritten_unless_told(archive):
    with pytest.raises(CommandError, match="exists; --overwrite"):
        call_command("backup", archive)
    with pytest.raises(CommandError, match="already has offices or users; --overwrite"):
        call_command("restore", archive)
    with exclusive("serve"), pytest.raises(CommandError, match="stop nwrweb first"):
        call_command("restore", archive, "--overwrite")


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        (None, None, "damaged, or not a backup"),
        ("manifest.json", lambda data: data.replace(b'"format": 1', b'"format": 2'), "needs that release"),
        ("manifest.json", lambda data: data.replace(b'"broadcast": "0', b'"broadcast": "9'), "needs that"),
        ("tables/broadcast.message.jsonl", lambda data: data.split(b"\n")[0], "lacks rows"),
    ],
    ids=["cut short", "newer format", "newer tables", "rows missing"],
)
def test_archive_that_cannot_be_used_changes_nothing(archive, name, change, cause):
    rewrite(archive, name, change) if name else archive.write_bytes(archive.read_bytes()[:-100])
    Office.objects.update(name="Since")
    with pytest.raises(CommandError, match=cause):
        call_command("restore", archive, "--overwrite")
    assert (Office.objects.get().name, Message.objects.exists()) == ("Since", True)


def test_backup_is_of_one_moment_and_holds_up_no_warning(office, storm, tmp_path, monkeypatch):
    write_table = backup._write_table

    def warn():
        storm.send(office, "tornado")
        connection.close()

    def interrupted(archive, table, model):
        if table == "broadcast.message":
            thread = threading.Thread(target=warn)
            thread.start()
            thread.join()
        return write_table(archive, table, model)

    monkeypatch.setattr(backup, "_write_table", interrupted)
    rows = backup.back_up(tmp_path / "backup.zip").rows
    assert Message.objects.exists()
    assert (rows["broadcast.message"], rows["broadcast.product"], rows["broadcast.event"]) == (0, 0, 0)


def test_old_backup_tones_and_delivers_nothing_again(archive, office):
    assert any(status.next and status.next.toned for status in statuses(office))
    later = timezone.now() + timedelta(minutes=20)
    clock.stop_at(later)
    call_command("restore", archive, "--overwrite")
    assert not Message.objects.undelivered().exists()
    assert not Product.objects.filter(status="waiting").exists()
    coming = [status.next for status in statuses(office) if status.next]
    assert "Tornado Warning" in [row.title for status in statuses(office) for row in status.messages]
    assert not any(item.toned or item.interrupt for item in coming)
    assert "Products not planned: 1" in office.banners.get(code="restored").text


def test_later_release_migrates_what_it_restores(archive, tmp_path, settings, monkeypatch):
    later = shutil.copytree(Path(broadcast.migrations.__file__).parent, tmp_path / "later_migrations")
    last = max(path.stem for path in later.glob("0*.py"))
    (later / "9000_later.py").write_text(
        "from django.db import migrations\n"
        "class Migration(migrations.Migration):\n"
        f"    dependencies = [('broadcast', '{last}')]\n"
        "    operations = [migrations.RunSQL(\"UPDATE broadcast_office SET name = name || ', migrated'\")]\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    settings.MIGRATION_MODULES = {"broadcast": "later_migrations"}
    call_command("restore", archive, "--overwrite")
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM django_migrations WHERE name = '9000_later'")
    assert Office.objects.get().name == "Springfield, migrated"


# In one process, as each start costs seconds.
_ON_POSTGRESQL = """
import os, time, psycopg, pytest
from django.core.management import CommandError, call_command
from broadcast import tasks
from broadcast.pipeline.intake import receive

call_command("restore", {archive!r})
call_command("backup", {again!r})
with psycopg.connect(os.environ["DATABASE_URL"]), pytest.raises(CommandError, match="stop nwrweb first"):
    call_command("restore", {again!r}, "--overwrite")
time.sleep(0.5)  # the server ends a session a moment after its client
call_command("restore", {again!r}, "--overwrite")
receive({update!r}.encode(), "tests")
tasks.work("SGF", True)
print(Message.objects.filter(standing="replaced", product__awips_id="TORSGF").count())
"""


def test_move_from_sqlite_to_postgresql(archive, postgres, storm, tmp_path):
    site, again = Deployment(tmp_path / "moved", DATABASE_URL=postgres.new_database()), tmp_path / "again.zip"
    code = _ON_POSTGRESQL.format(archive=str(archive), again=str(again), update=storm["tornado_update"])
    assert site.python(code) == Message.objects.undelivered().count()
    assert contents(again) == contents(archive)
    assert site.files("*TOR*")
