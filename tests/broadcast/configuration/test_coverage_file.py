"""Bringing transmitters and zones up to date from the National Weather Service's lists."""

import gzip
import io
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.core.management import call_command

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files import importers
from broadcast.models import Role
from formatter.text_files import UnreadableError
from tests.helpers.coverage_lists import script, table
from tests.helpers.dripping_server import dripping
from tests.helpers.settings_editing import SAMPLES, SETTINGS, Form, bring_in, change, item, read

pytestmark = pytest.mark.usefixtures("office")


NEW = ("029149", "Thayer", "162.45", "WZ9999")


def test_the_list_as_shipped_changes_nothing():
    assert read("coverage", table()).changes == []


@pytest.mark.parametrize(
    "text",
    [
        table(NEW),
        script(NEW),
        gzip.compress(table(NEW).encode()),
        table(NEW, separator=",").replace("\n0", "\n"),
    ],
    ids=["table", "script", "gzip", "spreadsheet"],
)
def test_a_new_transmitter(text):
    [added] = bring_in("coverage", text).changes
    fields = [added.after[name] for name in ("label", "frequency", "core", "time_zones")]
    assert fields == ["THA", "162.450", ["MOC149"], ["America/Chicago"]]
    assert read("coverage", text).changes == []


def test_counties_come_and_go_and_may_be_parts():
    parts = [(code, "Fordland", "162.400", "WXL46") for code in ("129077", "929077", "029149")]
    bring_in("coverage", table(*parts, without=[("SGF", "MOC077")]))
    core = item(ItemKind.TRANSMITTER, "SGF")["core"]
    assert ({"MO1077", "MO9077", "MOC149"} <= set(core), "MOC077" in core) == (True, False)


def test_the_offices_own_choices_stay():
    core = [area for area in item(ItemKind.TRANSMITTER, "SGF")["core"] if area not in ("MOC077", "MOC043")]
    change(ItemKind.TRANSMITTER, "SGF", core=[*core, "MOC149"], fringe=["MOC043"])
    reading = read("coverage", table())
    assert reading.changes == []
    assert "It keeps MOC149" in reading.doubtful[0].doubts[0]


def test_a_damaged_row_drops_no_county():
    reading = read("coverage", table(("O29077", "Fordland", "162.400", "WXL46"), without=[("SGF", "MOC077")]))
    assert (reading.changes, "not a SAME code" in reading.refused[0].error) == ([], True)


def test_another_kind_of_file_is_refused():
    with pytest.raises(UnreadableError, match="county coverage list"):
        read("coverage", "MO|090|SGF|Greene")


@pytest.fixture
def site(settings, monkeypatch):
    pages = {
        "/source/nwr/JS/CCL.js": script(NEW).encode(),
        "/gis/ZoneCounty": b"<a href='bp05mr24.dbx'><a href='bp18mr25.dbx'><a href='bp03mr98.dbx'>",
        "/source/gis/Shapefiles/County/bp18mr25.dbx": (SAMPLES / "zones.dbx").read_bytes(),
    }

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path in pages else 404)
            self.end_headers()
            self.wfile.write(pages.get(self.path, b""))

    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        settings.NWRWEB_NWS_SITE = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield pages
        server.shutdown()


def test_the_command_fetches_the_zone_file_in_force(site, office):
    call_command("import_config", "SGF", "--as", "zones", "--fetch", "--apply", stdout=io.StringIO())
    assert office.revisions.get().summary == "Import of bp18mr25.dbx"


def test_the_page_fetches_the_list_and_says_what_failed(site, client, member):
    client.force_login(member(Role.FOCAL_POINT))
    assert "Transmitter THA" in Form(client, f"{SETTINGS}files").send(layout="coverage", fetch="on").text
    site.clear()
    assert "answered 404" in Form(client, f"{SETTINGS}files").send(layout="coverage", fetch="on").text


def test_a_download_that_never_ends_is_given_up(settings, monkeypatch):
    monkeypatch.setattr(importers, "_FETCH_SECONDS", 0.3)
    monkeypatch.setenv("no_proxy", "*")
    with dripping(b"HTTP/1.1 200 OK\r\n\r\n") as port:
        settings.NWRWEB_NWS_SITE = f"http://127.0.0.1:{port}"
        with pytest.raises(UnreadableError, match="given up"):
            importers.Importer(importers.Layout.COVERAGE).fetch()
