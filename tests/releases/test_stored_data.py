"""A database, a backup and an exported configuration still open whole, as each release wrote them.

scripts/record_release.py had the release write them, and its messages and events as rows.json.
"""

import gzip
import json
from pathlib import Path

import pytest

from scripts.record_release import ENCRYPTION_KEY
from tests.helpers.deployment import ROOT, Deployment

pytestmark = pytest.mark.slow

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))

# In one process, as each start costs seconds.
_OPEN = """
import sys, time_machine
from django.core.management import call_command
from broadcast.pipeline.config_cache import office_config
sys.path.append({root!r})
from scripts.record_release import NOW, stored_rows

time_machine.travel(NOW, tick=False).start()
call_command(*{opening!r})
revisions = Revision.objects.count()
call_command("import_config", "SGF", {export!r}, "--apply")
office, config = Office.objects.get(), office_config("SGF")
print(json.dumps({{
    "settings": {{
        "labels": [each.label for each in config.transmitters if each.label[0] == "J"],
        "outlook is automatic": config.products["HWO"].automatic,
        "style": office.style,
        "voice": office.english_voice,
        "words": [word.replacement for word in config.words],
        "spoken": office.pronunciations.get().spoken,
    }},
    "changed by the export": Revision.objects.count() > revisions,
    "products": [row.awips_id for row in office.products.order_by("pk") if row.decoded().segments],
    "login": [text for feed in office.feeds.filter(kind="nwws") for text in (feed.username, feed.password)],
    "users": list(office.memberships.values_list("user__username", flat=True)),
    "rows": stored_rows(),
}}))
"""
_SETTINGS = {
    "labels": ["JOP"],
    "outlook is automatic": True,
    "voice": "en_US-john-medium",
    "words": ["the city of Joplin"],
    "spoken": "neh vay duh",
}


def unpacked(path):
    return gzip.decompress(path.read_bytes())


@pytest.mark.parametrize("saved", ["database", "backup", "export"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_an_office_opens_as_it_was(release, saved, tmp_path):
    (export := tmp_path / "office.yaml").write_bytes(unpacked(release / "office.yaml.gz"))
    if saved == "database":
        (tmp_path / "nwrweb.sqlite3").write_bytes(unpacked(release / "nwrweb.sqlite3.gz"))
    opening = {
        "database": ["migrate"],
        "backup": ["restore", str(release / "backup.zip")],
        "export": ["setup_office", "SGF"],
    }[saved]
    code = _OPEN.format(root=str(ROOT), opening=opening, export=str(export))
    found = Deployment(tmp_path, NWRWEB_ENCRYPTION_KEY=ENCRYPTION_KEY).python(code)

    # Release 1.0 had one style, which its offices keep.
    assert found["settings"] == _SETTINGS | {"style": "nwrwaves" if release.name == "1.0" else "plain"}
    assert found["changed by the export"] is (saved == "export")
    if saved == "export":
        return
    assert found["products"] == ["ZFPSGF", "WCNSGF", "TORSGF", "SVSSGF"]
    assert (found["login"], found["users"]) == (["office", "a secret"], ["forecaster"])
    for name, rows in json.loads(unpacked(release / "rows.json.gz")).items():
        assert rows
        assert [{key: row[key] for key in rows[0]} for row in found["rows"][name]] == rows
