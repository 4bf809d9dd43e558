"""Shared files and forecasters' decisions, as release 1.1 stored them, still hold.

1.1/decisions.zip is a backup of Springfield that the release wrote at 18:00Z on 24 December 2026: a drill, a
tornado warning, a held civil emergency, an operator's message, and an evacuation order that was edited,
approved on two transmitters and rejected on four.
"""

from importlib import import_module
from pathlib import Path

import pytest

from tests.helpers.cap_alerts import alert
from tests.helpers.deployment import Deployment

pytestmark = pytest.mark.slow

BACKUP = Path(__file__).with_name("1.1") / "decisions.zip"

_OPEN = f"""
from datetime import UTC, datetime
from django.core.management import call_command
import time_machine

now = datetime(2026, 12, 24, 18, 5, tzinfo=UTC)
time_machine.travel(now, tick=False).start()
call_command("restore", {str(BACKUP)!r})

from broadcast.pipeline import message_actions
from broadcast.pipeline.processing import process_next

office = Office.objects.get()
found = {{
    "files": {{file.file_name: file.messages.count() for file in office.crs_files.filter(practice=False)}},
    "drills": [row.awips_id for row in office.products.drills()],
    "messages": office.messages.count(),
    "audited": [entry.message_number for entry in office.audit_entries.order_by("pk")[:3]],
}}
office.products.filter(awips_id__in=["EVISGF", "CEMSGF"]).update(status="waiting")
while process_next("SGF"):
    pass
pending = office.messages.pending(now)
found["pending"] = sorted([row.crs.nnn, "north." in row.crs.text, bool(row.release_at)] for row in pending)
found["live"] = [row.number for row in office.messages.live(now).filter(pil="STLEVIMO").order_by("number")]
message_actions.remove(office, found["live"], "ben")
remover = office.crs_files.latest("number")
found["removes"] = remover.crs.replaces == (office.crs_files.get(number=11).mrd,)
print(json.dumps(found))
"""


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_files_and_decisions_carry_over(database, request, tmp_path):
    server = (
        {"DATABASE_URL": request.getfixturevalue("postgres").new_database()} if database == "postgres" else {}
    )
    assert Deployment(tmp_path, **server).python(_OPEN) == {
        "files": {"STLTORSGF.V012": 1, "STLEVIMO.24180000": 2, "STLADRMO.24180000": 1},
        "drills": ["SVRSGF"],
        "messages": 14,
        "audited": [None, 5, 6],
        "pending": [["CEM", False, False]] * 3 + [["EVI", True, False]] * 4,
        "live": [6, 7],
        "removes": True,
    }


def test_a_stored_cap_alert_is_still_known_when_a_feed_brings_it_again(desk):
    text = alert()
    desk.feed(text)
    desk.office.products.update(fingerprint="of its identifier alone")
    import_module("broadcast.migrations.0007_alerts_and_crs_files").renew_cap_fingerprints(desk.office)
    assert desk.feed(text) is None
