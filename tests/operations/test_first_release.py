"""What the first release stored still opens whole.

first_release/ holds a database, a backup and an exported configuration, as commit bf35607 wrote them for
Springfield: part of the demonstration storm, a user, a feed with a password, and a few changed settings.
"""

import gzip
from pathlib import Path

import pytest

from tests.deployment import Deployment

SAVED = Path(__file__).with_name("first_release")

# In one process, as each start costs seconds.
_OPEN = """
from django.core.management import call_command
from broadcast.pipeline.config_cache import office_config
from broadcast.configuration.new_office import set_up_office
from broadcast.playout.station_identity import voice_of
from formatter.crs import Language

{opening}
revisions = Revision.objects.count()
call_command("import_config", "SGF", {configuration!r}, "--apply")
office, config = Office.objects.get(), office_config("SGF")
print(json.dumps({{
    "changed by its own export": Revision.objects.count() > revisions,
    "labels": [each.label for each in config.transmitters if each.label[0] == "J"],
    "outlook is automatic": config.products["HWO"].automatic,
    "style": office.style,
    "voice": voice_of(office, None, Language.ENGLISH).name,
    "words": [word.replacement for word in config.words],
    "spoken": office.pronunciations.get().spoken,
    "stored": [
        [row.awips_id for row in office.products.order_by("pk") if row.decoded().segments],
        len([row.crs.written() for row in office.messages.all()]),
        sorted(row.tracked.code for row in office.events.all()),
        [text for feed in office.feeds.all() for text in (feed.username, feed.password)],
        list(office.memberships.values_list("user__username", flat=True)),
    ],
}}))
"""
_CHOSEN = {
    "labels": ["JOP"],
    "style": "nwrwaves",
    "voice": "en_US-john-medium",
    "outlook is automatic": True,
    "words": ["the city of Joplin"],
    "spoken": "neh vay duh",
}


def opened(data, opening):
    configuration = data / "office.yaml"
    configuration.write_bytes(gzip.decompress((SAVED / "office.yaml.gz").read_bytes()))
    return Deployment(data).python(_OPEN.format(opening=opening, configuration=str(configuration)))


@pytest.mark.parametrize("saved", ["database", "backup"])
def test_an_office_opens_as_it_was(saved, tmp_path):
    if saved == "database":
        (tmp_path / "nwrweb.sqlite3").write_bytes(gzip.decompress((SAVED / "nwrweb.sqlite3.gz").read_bytes()))
        found = opened(tmp_path, 'call_command("migrate", verbosity=0)')
    else:
        found = opened(tmp_path, f'call_command("restore", {str(SAVED / "backup.zip")!r})')
    products, messages, events, login, users = found.pop("stored")
    assert found == _CHOSEN | {"changed by its own export": False}
    assert (products, messages) == (["ZFPSGF", "WCNSGF", "TORSGF", "SVSSGF"], 13)
    assert (len(events), login, users) == (2, ["office", "first secret"], ["forecaster"])


def test_an_exported_configuration_gives_a_new_office_the_same_choices(tmp_path):
    found = opened(tmp_path, 'call_command("migrate", verbosity=0)\nset_up_office("SGF")')
    assert {name: found[name] for name in _CHOSEN} == _CHOSEN
