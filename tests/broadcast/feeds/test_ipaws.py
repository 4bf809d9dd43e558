import threading
from datetime import datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from broadcast.feeds.ipaws import poll_once
from tests.helpers.cap_alerts import alert, listing


@pytest.fixture
def ipaws(office, monkeypatch):
    """Its one route: `recent/TIME` gives every alert since then, in one document."""
    service = SimpleNamespace(body=listing(), asked=[])

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            service.asked.append(datetime.fromisoformat(self.path.removeprefix("/rest/eas/recent/")))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(service.body.encode())

        def log_message(self, *arguments):
            pass

    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        service.feed = office.feeds.create(
            kind="ipaws", address=f"http://127.0.0.1:{server.server_port}/rest/eas"
        )
        yield service
        server.shutdown()


def test_only_this_offices_alerts_are_kept_and_each_once(office, ipaws):
    audio = f"<resource><derefUri>{'A' * 2_000_000}</derefUri></resource>"
    ipaws.body = listing(
        alert("new", more=audio), alert("old", "CEM", minutes_ago=60), alert("far", places=["048201"])
    )
    for _ in range(2):
        poll_once(ipaws.feed)
    assert [(row.crs.nnn, row.crs.toned) for row in office.messages.of_transmitters().order_by("pk")] == [
        ("CEM", False),
        ("EVI", True),
    ]
    assert office.products.count() == 2
    assert ipaws.asked[1] > ipaws.asked[0]


def test_an_empty_list_is_healthy_and_a_web_page_is_not(ipaws):
    poll_once(ipaws.feed)
    assert (bool(ipaws.feed.heard), ipaws.feed.error) == (True, "")
    ipaws.body = "<html>Down for maintenance</html>"
    poll_once(ipaws.feed)
    assert "not a list of alerts" in ipaws.feed.error
